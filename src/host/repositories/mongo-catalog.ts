import { StoreNames } from '../../storage/backends/mongodb/store-names.js';
import type { Catalog } from './catalog.js';
import { checkRepositoryName, DEFAULT_REPOSITORY, RepositoryExistsError } from './repositories.js';

/** Each repository is a store of its own in the database. It comes and goes with the one document that names it. */
export class MongoCatalog implements Catalog {
  readonly #names: StoreNames;

  constructor(private readonly address: string) {
    this.#names = new StoreNames(address);
  }

  async names(): Promise<string[]> {
    return (await this.#names.all()).filter((name) => name !== DEFAULT_REPOSITORY);
  }

  async has(name: string): Promise<boolean> {
    return name === DEFAULT_REPOSITORY || (await this.identityOf(name)) !== undefined;
  }

  async identityOf(name: string): Promise<string | undefined> {
    return (await this.#names.find(name))?.store;
  }

  locationOf(name: string): string {
    checkRepositoryName(name);
    return name === DEFAULT_REPOSITORY ? this.address : `${this.address}#${name}`;
  }

  async create<Result>(name: string, fill: (location: string) => Promise<Result>, isPrivate = false): Promise<Result> {
    checkRepositoryName(name);
    if (await this.has(name)) throw new RepositoryExistsError(name);
    return this.#names.withNewStore(name, async (store) => {
      const result = await fill(`${this.address}#${store}`);
      if (!(await this.#names.add({ _id: name, store, isPrivate }))) throw new RepositoryExistsError(name);
      return result;
    });
  }

  async isPrivate(name: string): Promise<boolean> {
    return (await this.#names.find(name))?.isPrivate ?? false;
  }

  makePrivate(name: string): Promise<void> {
    return this.#names.makePrivate(name);
  }

  async drop(name: string): Promise<void> {
    const entry = await this.#names.find(name);
    if (entry) await this.#names.givingUp(entry.store, () => this.#names.remove(entry));
  }
}
