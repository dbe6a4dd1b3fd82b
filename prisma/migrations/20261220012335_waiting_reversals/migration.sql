CREATE TABLE waiting_reversals (
  receipt TEXT PRIMARY KEY,
  original TEXT NOT NULL,
  amount BIGINT NOT NULL
);
