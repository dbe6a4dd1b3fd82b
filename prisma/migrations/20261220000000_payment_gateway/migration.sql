CREATE TYPE "GatewayId" AS ENUM ('paystack', 'maya');

-- Every row so far went to the one gateway that its currency had.
ALTER TABLE payments ADD COLUMN gateway "GatewayId";
UPDATE payments SET gateway = CASE currency WHEN 'KES' THEN 'paystack' ELSE 'maya' END::"GatewayId"
  WHERE flow <> 'credit';

ALTER TABLE inbound_webhooks RENAME COLUMN currency TO gateway;
ALTER TABLE inbound_webhooks ALTER COLUMN gateway TYPE "GatewayId"
  USING CASE gateway WHEN 'KES' THEN 'paystack' ELSE 'maya' END::"GatewayId";

UPDATE gateway_pace SET lane = replace(replace(lane, 'KES:', 'paystack:'), 'PHP:', 'maya:');
