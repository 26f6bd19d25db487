/**
 * The sections of the root that a repository keeps, in one list so that no two share a name. The store has `terms` and
 * `quads`, text search has `corpus` and `opensearch`, and each index has `index:` and a hash.
 */
export const ACCOUNTS_SECTION = 'accounts';
export const FILES_SECTION = 'files';
export const LOADED_FILES_SECTION = 'loaded-files';
export const MODEL_SECTION = 'model';
export const PREFIXES_SECTION = 'prefixes';
export const SUPERSEDED_SECTION = 'superseded-model';
export const SWEEP_SECTION = 'term-sweep';
