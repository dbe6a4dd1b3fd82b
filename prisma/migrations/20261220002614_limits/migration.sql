CREATE TABLE payment_attempts (
  reference text PRIMARY KEY,
  person_id text NOT NULL,
  trusted boolean NOT NULL,
  link_id text,
  network text,
  flow "PaymentFlow" NOT NULL,
  phone text,
  own_number boolean NOT NULL,
  opened_at timestamptz(3) NOT NULL
);
CREATE INDEX payment_attempts_person_id_opened_at_idx ON payment_attempts (person_id, opened_at);
CREATE INDEX payment_attempts_link_id_idx ON payment_attempts (link_id);
CREATE INDEX payment_attempts_network_opened_at_idx ON payment_attempts (network, opened_at);
CREATE INDEX payment_attempts_phone_idx ON payment_attempts (phone);

CREATE TABLE approaches (
  person_id text NOT NULL,
  email text NOT NULL,
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (person_id, email)
);

CREATE TABLE mail_stops (
  email_hash text NOT NULL,
  about text NOT NULL,
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (email_hash, about)
);
