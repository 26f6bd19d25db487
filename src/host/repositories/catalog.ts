/** Where repositories live. It keeps nothing in memory, so that every process that shares it sees the same ones. */
export interface Catalog {
  /** Sorted, and without the default repository. */
  names(): Promise<string[]>;
  has(name: string): Promise<boolean>;
  locationOf(name: string): string;
  /** The repository appears once `fill` has made its store, or not at all. Throws a `RepositoryExistsError`. */
  create<Result>(name: string, fill: (location: string) => Promise<Result>): Promise<Result>;
  /** It goes in one step. Refused while it is open for writing. */
  drop(name: string): Promise<void>;
}
