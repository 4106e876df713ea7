ALTER TABLE runs ADD COLUMN compass jsonb, ADD COLUMN curve jsonb, ADD COLUMN offset_registers integer[] DEFAULT '{}';

ALTER TABLE captures
  ADD COLUMN fields double precision[] DEFAULT '{}',
  DROP CONSTRAINT captures_role_check,
  ADD CONSTRAINT captures_role_check CHECK (role IN ('fit', 'check', 'sweep')) NOT VALID;
