-- A survey is withdrawn by a later version of its fixture that names it, since no row is ever changed.
ALTER TABLE fixtures ADD COLUMN withdraws integer;
