const PREFIX = "dispute:";

/** Names the money that a lost dispute returned, whether it is heard of as a dispute or a refund. */
export const chargebackId = (disputeId: string): string => PREFIX + disputeId;

/** Null for a refund that is no chargeback. */
export const disputeIdOf = (gatewayId: string): string | null =>
  gatewayId.startsWith(PREFIX) ? gatewayId.slice(PREFIX.length) : null;
