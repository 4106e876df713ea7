ALTER TABLE runs ADD COLUMN mark text;
