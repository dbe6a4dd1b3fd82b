-- An old event takes its deliveries with it.
ALTER TABLE webhook_deliveries
  DROP CONSTRAINT webhook_deliveries_event_id_fkey,
  ADD FOREIGN KEY (event_id) REFERENCES events (id) ON DELETE CASCADE ON UPDATE CASCADE;

CREATE INDEX inbound_webhooks_received_at_idx ON inbound_webhooks (received_at);
CREATE INDEX pay_links_expires_at_idx ON pay_links (expires_at);
