ALTER TABLE runs ADD COLUMN gyro jsonb;
ALTER TABLE captures ADD COLUMN gyro jsonb;
