export { Repository, type RepositoryOptions } from './host/repository.js';
export { compact, type CompactOptions, type CompactResult } from './host/maintenance/compact.js';
export { restore, type RestoreOptions, type RestoreResult } from './host/maintenance/restore.js';
export type { BackupSource } from './storage/backup/restore-backup.js';

export * from './common-exports.js';
