-- Runs that were on one fixture together share a load. Nothing says which earlier runs were, so those have none.
ALTER TABLE runs ADD COLUMN load uuid;
CREATE INDEX runs_load_idx ON runs (load);
