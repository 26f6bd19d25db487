/** Several repositories as the command line, the server and a remote client all see them. */
import { TrimaranError, UsageError } from '../../base/errors.js';
import { excerpt } from '../../formats/problems.js';
import type { OpenedEndpoint } from '../endpoint.js';

/** The name of the location's own repository. It is always listed, and can be neither closed nor dropped. */
export const DEFAULT_REPOSITORY = 'default';

export const REPOSITORY_NAME = /^[a-z0-9][a-z0-9_-]{0,47}$/;

export interface RepositoryEntry {
  readonly name: string;
  readonly isOpen: boolean;
}

export interface CreateOptions {
  /** As Turtle. Without it, the default model. */
  readonly model?: string;
}

export interface CreatedRepository extends RepositoryEntry {
  /** What is doubtful about its model. */
  readonly warnings: readonly string[];
}

export interface Repositories<Opened = OpenedEndpoint> {
  /** The default one first, and the others by name. */
  list(): Promise<RepositoryEntry[]>;
  /** All or nothing. Throws a `RepositoryExistsError`, a `ModelError`, or a `UsageError` for a bad name. */
  create(name: string, options?: CreateOptions): Promise<CreatedRepository>;
  /** Ends its work and gives up its files, until it is next used. */
  close(name: string): Promise<void>;
  /** Closes it and deletes it, all or nothing. */
  drop(name: string): Promise<void>;
  /** Opens it if need be. The work must not close the endpoint, nor keep it. Throws an `UnknownRepositoryError`. */
  use<Result>(name: string, work: (opened: Opened) => Promise<Result>): Promise<Result>;
  /** The last call. */
  closeAll(): Promise<void>;
}

/** Those of a location, some of which may be its users'. */
export interface OwnedRepositories<Opened = OpenedEndpoint> extends Repositories<Opened> {
  create(name: string, options?: CreateOptions & { readonly isPrivate?: boolean }): Promise<CreatedRepository>;
  /** Whether it is a user's, or was. A name that no repository has counts too, so that nobody can tell the two apart. */
  isPrivate(name: string): Promise<boolean>;
  makePrivate(name: string): Promise<void>;
}

export class UnknownRepositoryError extends TrimaranError {
  override readonly name = 'UnknownRepositoryError';

  constructor(repository: string) {
    super(`there is no repository named ${excerpt(repository)}`);
  }
}

export class RepositoryExistsError extends TrimaranError {
  override readonly name = 'RepositoryExistsError';

  constructor(repository: string) {
    super(`there is already a repository named ${excerpt(repository)}`);
  }
}

export function checkRepositoryName(name: string): void {
  if (REPOSITORY_NAME.test(name)) return;
  throw new UsageError(
    `${excerpt(name)} cannot name a repository: use 1 to 48 of a-z, 0-9, _ and -, starting with a letter or a digit`,
  );
}
