export const mayaMethods = ["card", "maya-wallet", "qrph"] as const;

export const mayaFailures = {
  declined: { status: "PAYMENT_FAILED", code: "PY0120", message: "Issuer declined the card." },
  authentication: { status: "AUTH_FAILED", code: "PY0100", message: "Authentication failed." },
  maya_down: { status: "PAYMENT_FAILED", code: "PY0016", message: "The service timed out." },
} as const;

/** Amounts are in centavos and times in Unix milliseconds. Pesos appear only on the wire. */
export interface MayaPayment {
  /** Also the checkout's id. */
  id: string;
  /** The request reference number, which need not be unique. */
  reference: string;
  email?: string;
  status:
    | "PENDING_TOKEN"
    | "PENDING_PAYMENT"
    | "PAYMENT_SUCCESS"
    | "PAYMENT_FAILED"
    | "AUTH_FAILED"
    | "PAYMENT_CANCELLED"
    | "PAYMENT_EXPIRED"
    | "VOIDED"
    | "REFUNDED";
  amount: number;
  currency: string;
  itemNames: string[];
  metadata?: Record<string, unknown>;
  redirects: { success?: string; failure?: string; cancel?: string };
  method?: (typeof mayaMethods)[number];
  failure?: keyof typeof mayaFailures;
  refunds: MayaReversal[];
  void?: MayaReversal;
  createdAt: number;
  updatedAt: number;
  paidAt?: number;
}

export interface MayaReversal {
  id: string;
  amount: number;
  reason: string;
  createdAt: number;
}
