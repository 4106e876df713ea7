CREATE TABLE sensor_descriptions (
  id serial PRIMARY KEY,
  name text NOT NULL,
  version integer NOT NULL,
  definition jsonb NOT NULL,
  built_in boolean NOT NULL,
  simulated boolean NOT NULL DEFAULT false,
  created_at timestamptz(3) NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX sensor_descriptions_name_version_key ON sensor_descriptions (name, version);
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON sensor_descriptions EXECUTE FUNCTION refuse_change();

-- The definition says the same. These spare an export from reading it for every run.
ALTER TABLE recipes ADD COLUMN sensor_description text, ADD COLUMN sensor_version integer;

ALTER TABLE runs ADD COLUMN chip_id text;
CREATE INDEX runs_chip_id_idx ON runs (chip_id);
