-- Gates go by the order in which the database took things, since any clock can be set wrong.
-- Runs that are here already get 0, which rewrites none of them. Among those, touched_at gives the order.
ALTER TABLE runs ADD COLUMN ordinal integer NOT NULL DEFAULT 0;
CREATE SEQUENCE runs_ordinal_seq AS integer OWNED BY runs.ordinal;
ALTER TABLE runs ALTER COLUMN ordinal SET DEFAULT nextval('runs_ordinal_seq');
CREATE INDEX runs_ordinal_idx ON runs (ordinal);

ALTER TABLE dispositions ADD COLUMN after_ordinal integer, ALTER COLUMN decided_at SET DEFAULT now();

-- What the spellings of one name share: it drops letter case, Unicode form, the kind of dash, invisible characters,
-- and every space but one between digits. Servers differ in what they know of letters, so it takes the best at hand.
DO $$
DECLARE
  unicode boolean := getdatabaseencoding() = 'UTF8';
  letters text := coalesce((
    SELECT collname FROM pg_collation WHERE unicode AND collname IN ('pg_c_utf8', 'und-x-icu', 'C.utf8')
    ORDER BY array_position(ARRAY['pg_c_utf8', 'und-x-icu', 'C.utf8'], collname::text) LIMIT 1), 'default');
  composed text := CASE WHEN unicode AND current_setting('server_version_num')::int >= 130000
    THEN 'normalize($1, NFKC)' ELSE '$1' END;
BEGIN
  EXECUTE format($function$
    CREATE FUNCTION name_key(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $body$
      SELECT CASE WHEN octet_length($1) = length($1) AND strpos($1, ' ') = 0 THEN lower($1 COLLATE "C")
        ELSE lower(upper(regexp_replace(regexp_replace(regexp_replace(regexp_replace(%s,
          '[\u00AD\u200B-\u200F\u202A-\u202E\u2060-\u2069\uFE00-\uFE0F\uFEFF]', '', 'g'),
          '[\u2010-\u2015\u2212]', '-', 'g'),
          '\s+', ' ', 'g'),
          '(?<![0-9]) | (?![0-9])', '', 'g') COLLATE %I)) COLLATE "C" END
    $body$ $function$, composed, letters);
END $$;

CREATE INDEX runs_by_serial_key ON runs (name_key(serial));
CREATE INDEX runs_by_lot_key ON runs (name_key(lot), started_at);
CREATE INDEX dispositions_by_key ON dispositions (name_key(subject));
CREATE INDEX failed_golden_checks ON runs (ordinal) WHERE golden AND outcome = 'fail';

-- The decision that stands for a unit, from its own and those of its lots. A lot's hold reaches its units, except those
-- released since. A lot's release does not free a unit that was held by itself.
CREATE FUNCTION standing_of(unit text, also_lot text, is_simulated boolean) RETURNS dispositions LANGUAGE plpgsql STABLE AS $$
DECLARE
  own dispositions;
  stopped dispositions;
BEGIN
  SELECT * INTO own FROM dispositions
  WHERE scope = 'unit' AND name_key(subject) = name_key(unit) AND simulated = is_simulated ORDER BY id DESC LIMIT 1;
  IF own.state <> 'released' OR NOT EXISTS (SELECT FROM dispositions WHERE scope = 'lot') THEN RETURN own; END IF;
  SELECT latest.* INTO stopped
  FROM (
    SELECT name_key(also_lot) AS key
    UNION ALL SELECT name_key(lot) FROM runs WHERE name_key(serial) = name_key(unit) AND simulated = is_simulated
  ) lots, LATERAL (
    SELECT * FROM dispositions
    WHERE scope = 'lot' AND name_key(subject) = lots.key AND simulated = is_simulated ORDER BY id DESC LIMIT 1
  ) latest
  WHERE own.id IS NULL OR (latest.state <> 'released' AND latest.id > own.id)
  ORDER BY latest.state <> 'released' DESC, latest.id DESC LIMIT 1;
  RETURN CASE WHEN stopped.id IS NULL THEN own ELSE stopped END;
END $$;

-- What a unit is known by until it has its block.
ALTER TABLE runs ADD COLUMN mark text;
