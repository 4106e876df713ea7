-- A step is a kind and its values, and a run's message has its phrase, so that a page can say both in any language.
-- Records are never rewritten: an earlier step has neither column, and is given its kind by its name when it is read.
ALTER TABLE steps ADD COLUMN kind text, ADD COLUMN "values" jsonb;
ALTER TABLE runs ADD COLUMN message_phrase jsonb;
