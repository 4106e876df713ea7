-- The audit log is searched by a name in any spelling.
CREATE INDEX audit_entries_by_key ON audit_entries (name_key(subject), id);

-- A bulk step has one entry for all its units. Their decisions lead to that entry by their time, which is the transaction's.
CREATE INDEX audited_decisions_by_time ON audit_entries (at) WHERE action = 'disposition';
