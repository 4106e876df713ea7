-- What a simulated account saves must never reach a real line.
ALTER TABLE recipes ADD COLUMN simulated boolean NOT NULL DEFAULT false;
ALTER TABLE golden_rules ADD COLUMN simulated boolean NOT NULL DEFAULT false;
-- A rule from before this column bound both kinds of run.
INSERT INTO golden_rules (station, every_hours, decided_by, decided_at, simulated)
SELECT station, every_hours, decided_by, decided_at, true FROM golden_rules ORDER BY id;

CREATE TABLE users (
  id text PRIMARY KEY,
  username text NOT NULL UNIQUE,
  display_username text,
  name text NOT NULL,
  role text NOT NULL CHECK (role IN ('operator', 'qa', 'engineer', 'administrator')),
  simulated boolean NOT NULL,
  active boolean NOT NULL DEFAULT true,
  email text NOT NULL UNIQUE,
  email_verified boolean NOT NULL DEFAULT false,
  image text,
  created_at timestamptz(3) NOT NULL DEFAULT now(),
  updated_at timestamptz(3) NOT NULL DEFAULT now(),
  UNIQUE (name, simulated)
);

CREATE TABLE accounts (
  id text PRIMARY KEY,
  user_id text NOT NULL UNIQUE REFERENCES users,
  account_id text NOT NULL,
  provider_id text NOT NULL,
  password text,
  created_at timestamptz(3) NOT NULL DEFAULT now(),
  updated_at timestamptz(3) NOT NULL DEFAULT now()
);

CREATE TABLE sessions (
  id text PRIMARY KEY,
  user_id text NOT NULL REFERENCES users,
  token text NOT NULL UNIQUE,
  ip_address text,
  user_agent text,
  expires_at timestamptz(3) NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT now(),
  updated_at timestamptz(3) NOT NULL DEFAULT now()
);

CREATE TABLE sign_in_attempts (
  key text PRIMARY KEY,
  count integer NOT NULL,
  resets_at timestamptz(3) NOT NULL
);

CREATE TABLE tokens (
  id serial PRIMARY KEY,
  name text NOT NULL,
  digest text NOT NULL UNIQUE,
  scopes text[],
  simulated boolean NOT NULL,
  created_by text NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT now(),
  revoked_at timestamptz(3)
);

CREATE TABLE audit_entries (
  id serial PRIMARY KEY,
  at timestamptz(3) NOT NULL DEFAULT now(),
  actor text NOT NULL,
  action text NOT NULL,
  subject text NOT NULL,
  simulated boolean NOT NULL,
  detail text NOT NULL
);
CREATE INDEX audit_entries_action_id_idx ON audit_entries (action, id);
CREATE INDEX audit_entries_subject_id_idx ON audit_entries (subject, id);

CREATE TABLE retest_lifts (
  id serial PRIMARY KEY,
  serial text NOT NULL,
  simulated boolean NOT NULL,
  failures integer NOT NULL,
  reason text NOT NULL,
  decided_by text NOT NULL,
  decided_at timestamptz(3) NOT NULL DEFAULT now()
);
CREATE INDEX retest_lifts_serial_idx ON retest_lifts (serial);

CREATE TABLE stations (
  name text PRIMARY KEY,
  simulated boolean NOT NULL,
  software_version text NOT NULL,
  sockets jsonb NOT NULL,
  running boolean NOT NULL,
  seen_at timestamptz(3) NOT NULL
);

CREATE TABLE webhooks (
  id serial PRIMARY KEY,
  url text NOT NULL,
  secret text NOT NULL,
  simulated boolean NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT now(),
  removed_at timestamptz(3)
);

CREATE TABLE deliveries (
  webhook_id integer NOT NULL REFERENCES webhooks,
  run_id uuid NOT NULL REFERENCES runs,
  attempts integer NOT NULL DEFAULT 0,
  due_at timestamptz(3) NOT NULL DEFAULT now(),
  problem text,
  delivered_at timestamptz(3),
  PRIMARY KEY (webhook_id, run_id)
);
CREATE INDEX deliveries_waiting ON deliveries (webhook_id, due_at) WHERE delivered_at IS NULL;

-- The outbox is filled by the very statement that finishes a run, whichever station or command that is.
CREATE FUNCTION queue_deliveries() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO deliveries (webhook_id, run_id)
  SELECT id, NEW.id FROM webhooks WHERE removed_at IS NULL AND simulated = NEW.simulated;
  RETURN NULL;
END $$;

CREATE TRIGGER queue_deliveries AFTER UPDATE ON runs
  FOR EACH ROW WHEN (NEW.status = 'finished') EXECUTE FUNCTION queue_deliveries();

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entries EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON retest_lifts EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON users EXECUTE FUNCTION refuse_change();
