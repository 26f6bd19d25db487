import { UnknownRepositoryError } from './repositories.js';

/** Where repositories live. It keeps nothing in memory, so that every process that shares it sees the same ones. */
export interface Catalog {
  /** Sorted, and without the default repository. */
  names(): Promise<string[]>;
  has(name: string): Promise<boolean>;
  /** Only where another process can drop a repository that is open here. One that is made anew has another. */
  identityOf?(name: string): Promise<string | undefined>;
  locationOf(name: string): string;
  /** The repository appears once `fill` has made its store, or not at all. Throws a `RepositoryExistsError`. */
  create<Result>(name: string, fill: (location: string) => Promise<Result>, isPrivate?: boolean): Promise<Result>;
  /** Whether it is marked as a user's. The mark is not in the accounts, so that restoring older ones opens nothing. */
  isPrivate(name: string): Promise<boolean>;
  /** For as long as it exists. Does nothing if there is none of this name. */
  makePrivate(name: string): Promise<void>;
  /** It goes in one step. In a folder, that is refused while it is open for writing. */
  drop(name: string): Promise<void>;
}

export async function requireKnown(catalog: Catalog, name: string): Promise<void> {
  if (!(await catalog.has(name))) throw new UnknownRepositoryError(name);
}
