// The entry `plumbline/plugin`. The drivers need the same types, so those lie below them.
export * from '../core/plugin';
