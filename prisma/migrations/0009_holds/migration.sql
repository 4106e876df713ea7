-- Holds add up, so a decision no longer ends the earlier ones of its unit or lot unless it says so. Every decision that is
-- here already did, and gets that mark from the default, which rewrites no row.
ALTER TABLE dispositions
  ADD COLUMN supersedes boolean NOT NULL DEFAULT true,
  ADD COLUMN holds integer[] DEFAULT '{}',
  ADD COLUMN batch uuid;
ALTER TABLE dispositions ALTER COLUMN supersedes DROP DEFAULT;

-- Most plants decide about few lots, among very many units.
CREATE INDEX lot_dispositions_by_key ON dispositions (name_key(subject)) WHERE scope = 'lot';

-- What is in force for a unit, which may be about to join a lot; or, with no unit, for that lot. The one that governs comes
-- first: the unit's scraps, its lots' scraps, the open holds, its being golden, and last a release. Each kind is newest first.
-- docs/qa.md has the rules in words. An export forbids sorts, which would make each of its rows walk every decision. So
-- would a plan that a connection made while there were few decisions, and still uses just after a bulk hold.
CREATE FUNCTION decisions_in_force(unit text, also_lot text, is_simulated boolean) RETURNS dispositions[]
LANGUAGE plpgsql STABLE SET enable_sort = on SET enable_seqscan = off SET enable_bitmapscan = off AS $$
DECLARE
  unit_key text := name_key(unit);
  lots text[] := ARRAY[name_key(also_lot)];
  lot_name text;
  one dispositions;
  own_scraps dispositions[];
  lot_scraps dispositions[];
  own_holds dispositions[];
  all_holds dispositions[];
  golden dispositions;
  last_release dispositions;
  released integer[] := '{}';
  superseded_lots text[] := '{}';
  own_superseded boolean := false;
BEGIN
  IF EXISTS (SELECT FROM dispositions WHERE scope = 'lot') THEN
    FOR lot_name IN SELECT lot FROM runs WHERE name_key(serial) = unit_key AND simulated = is_simulated LOOP
      lots := lots || name_key(lot_name);
    END LOOP;
  END IF;

  -- Going back in time, each decision is met after all those that could have ended it.
  FOR one IN
    SELECT * FROM dispositions WHERE scope = 'unit' AND name_key(subject) = unit_key AND simulated = is_simulated
    UNION ALL
    SELECT * FROM dispositions WHERE scope = 'lot' AND name_key(subject) = ANY (lots) AND simulated = is_simulated
    ORDER BY id DESC
  LOOP
    IF one.state = 'released' THEN
      IF last_release.id IS NULL OR (last_release.scope = 'lot' AND one.scope = 'unit') THEN last_release := one; END IF;
      -- A unit's full release also frees it from all that its lots had by then.
      EXIT WHEN one.supersedes AND one.scope = 'unit';
      released := released || one.holds;
    ELSIF one.scope = 'lot' THEN
      CONTINUE WHEN name_key(one.subject) = ANY (superseded_lots);
      IF one.state = 'scrapped' THEN lot_scraps := lot_scraps || one;
      ELSIF one.id <> ALL (released) THEN all_holds := all_holds || one;
      END IF;
    ELSIF own_superseded THEN CONTINUE;
    ELSIF one.state = 'scrapped' THEN own_scraps := own_scraps || one;
    ELSIF one.state = 'golden' THEN golden := one;
    ELSIF one.id <> ALL (released) THEN
      own_holds := own_holds || one;
      all_holds := all_holds || one;
    END IF;
    CONTINUE WHEN NOT one.supersedes;
    IF one.scope = 'lot' THEN superseded_lots := superseded_lots || name_key(one.subject); ELSE own_superseded := true; END IF;
  END LOOP;

  -- Nothing that is decided about a lot reaches a golden unit.
  IF golden.id IS NOT NULL THEN RETURN own_scraps || own_holds || golden; END IF;
  RETURN coalesce(own_scraps || lot_scraps || all_holds, CASE WHEN last_release.id IS NOT NULL THEN ARRAY[last_release] END);
END $$;

CREATE OR REPLACE FUNCTION standing_of(unit text, also_lot text, is_simulated boolean) RETURNS dispositions
LANGUAGE sql STABLE AS $$ SELECT (decisions_in_force(unit, also_lot, is_simulated))[1] $$;
