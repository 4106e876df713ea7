-- Reports read summaries of the finished runs, which can always be made again from the runs themselves.
-- A run is only queued here as it finishes, so that a station's commit does no more than it must.
CREATE TABLE unsummarised (place bigserial PRIMARY KEY, run_id uuid NOT NULL);

CREATE FUNCTION queue_summary() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO unsummarised (run_id) VALUES (NEW.id);
  RETURN NULL;
END $$;
CREATE TRIGGER queue_summary AFTER INSERT OR UPDATE ON runs
  FOR EACH ROW WHEN (NEW.status = 'finished' AND NOT NEW.golden) EXECUTE FUNCTION queue_summary();
INSERT INTO unsummarised (run_id) SELECT id FROM runs WHERE status = 'finished' AND NOT golden ORDER BY started_at;

CREATE TABLE run_shapes (id uuid PRIMARY KEY, shape jsonb NOT NULL);

CREATE TABLE run_facts (
  id uuid PRIMARY KEY,
  started_at timestamptz(3) NOT NULL,
  simulated boolean NOT NULL,
  is_first boolean NOT NULL,
  passed_finally boolean NOT NULL,
  redone boolean NOT NULL,
  recipe_id integer NOT NULL,
  fixture_id integer,
  pick integer NOT NULL,
  seconds double precision,
  shape_id uuid NOT NULL,
  serial text NOT NULL,
  station text NOT NULL,
  socket text NOT NULL,
  fixture_name text,
  lot text,
  operator text,
  outcome text,
  cause text,
  measured bytea NOT NULL,
  errors bytea NOT NULL
);
CREATE INDEX run_facts_simulated_started_at_idx ON run_facts (simulated, started_at);
CREATE INDEX run_facts_serial_idx ON run_facts (serial);
CREATE INDEX run_facts_pick_idx ON run_facts (pick);
CREATE INDEX run_facts_by_lot_key ON run_facts (name_key(lot), started_at);
CREATE INDEX run_facts_causes ON run_facts (simulated, started_at, outcome, cause) WHERE outcome IN ('fail', 'error');

CREATE TABLE tallies (
  id bigserial PRIMARY KEY,
  started_at timestamptz(3) NOT NULL,
  simulated boolean NOT NULL,
  recipe_id integer NOT NULL,
  fixture_id integer,
  pass integer NOT NULL,
  fail integer NOT NULL,
  errors integer NOT NULL,
  aborted integer NOT NULL,
  units integer NOT NULL,
  passed_first integer NOT NULL,
  passed_finally integer NOT NULL,
  station text NOT NULL,
  socket text NOT NULL,
  fixture_name text,
  lot text,
  operator text
);
CREATE INDEX tallies_started_at_idx ON tallies (started_at);

CREATE TABLE settings (
  id serial PRIMARY KEY,
  name text NOT NULL,
  subject text NOT NULL,
  simulated boolean NOT NULL,
  value jsonb NOT NULL
);
CREATE INDEX settings_name_subject_idx ON settings (name, subject);
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON settings EXECUTE FUNCTION refuse_change();

-- Webhooks that are here already go on getting runs alone.
ALTER TABLE webhooks ADD COLUMN findings boolean NOT NULL DEFAULT false;

CREATE TABLE notices (
  id uuid PRIMARY KEY,
  webhook_id integer NOT NULL REFERENCES webhooks (id),
  subject text NOT NULL,
  body jsonb NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT now(),
  attempts integer NOT NULL DEFAULT 0,
  due_at timestamptz(3) NOT NULL DEFAULT now(),
  problem text,
  delivered_at timestamptz(3)
);
CREATE INDEX notices_webhook_id_subject_idx ON notices (webhook_id, subject);

-- An export forbids sorts. Within this function that would make each row walk every decision.
ALTER FUNCTION standing_of SET enable_sort = on;
