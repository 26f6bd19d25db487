import { ConflictError, StorageError } from '../../base/errors.js';
import { resolveLimits } from '../../base/limits.js';
import type { Backend } from '../../storage/backends/backend.js';
import { shownAddress } from '../../storage/backends/mongodb/address.js';
import { Connection } from '../../storage/backends/mongodb/connection.js';
import { MongoBackend } from '../../storage/backends/mongodb/mongo-backend.js';
import { StoreNames } from '../../storage/backends/mongodb/store-names.js';
import type { Catalog } from '../repositories/catalog.js';
import { emptyCatalog } from '../repositories/empty-catalog.js';
import { MongoCatalog } from '../repositories/mongo-catalog.js';
import { checkRepositoryName, DEFAULT_REPOSITORY } from '../repositories/repositories.js';
import type { StoreOpenOptions, Fill, Link, Location } from './location.js';

/** A repository, or with a dot a store that is being filled and has no name yet. */
const FRAGMENT = /#([\w.-]+)$/;

/** A MongoDB database. `ADDRESS#books` is its repository `books`. */
export class MongoLocation implements Location {
  readonly name: string;
  readonly catalog: Catalog;
  readonly #address: string;
  readonly #repository: string;
  readonly #names: StoreNames;

  constructor(text: string) {
    this.#address = text.replace(FRAGMENT, '');
    this.#repository = FRAGMENT.exec(text)?.[1] ?? DEFAULT_REPOSITORY;
    this.#names = new StoreNames(this.#address);
    const isWhole = this.#repository === DEFAULT_REPOSITORY;
    this.name = shownAddress(this.#address) + (isWhole ? '' : `#${this.#repository}`);
    // A server of one repository must not reach its neighbours, whose users it does not know.
    this.catalog = isWhole
      ? new MongoCatalog(this.#address)
      : emptyCatalog(text, `${this.name} is one repository, and can hold no others`);
  }

  async hasStore(): Promise<boolean> {
    return (await this.#names.usageOf(await this.#storeName())) !== undefined;
  }

  async isPrivate(): Promise<boolean> {
    return (await this.#names.find(this.#repository))?.isPrivate ?? false;
  }

  connect(): Promise<Link> {
    return Connection.open(this.#address);
  }

  async open({ readOnly, mustExist, limits }: StoreOpenOptions = {}): Promise<Backend> {
    const storeName = await this.#storeName();
    // Any other store comes into being through the catalog.
    const mayCreate = !mustExist && storeName === DEFAULT_REPOSITORY;
    if (storeName === this.#repository && storeName !== DEFAULT_REPOSITORY && !(await this.hasStore())) {
      throw new StorageError(`there is no store in ${this.name}; "trimaran repository create" makes one`);
    }
    const leaseMilliseconds = resolveLimits(limits).leaseTime;
    return MongoBackend.open(this.#address, { storeName, readOnly, mustExist: !mayCreate, leaseMilliseconds });
  }

  async hold(verb: string): Promise<Backend> {
    if ((await this.#names.usageOf(await this.#storeName()))?.users) {
      const advice = `Stop its servers and programs first, and then ${verb} it. One that was killed counts for 30 s`;
      throw new ConflictError(`the store in ${this.name} is in use. ${advice}`);
    }
    return this.open({ mustExist: true });
  }

  async rewrite<Result>(fill: Fill<Result>): Promise<Result> {
    checkRepositoryName(this.#repository);
    const entry = await this.#names.find(this.#repository);
    const earlier = entry?.store ?? this.#repository;
    const before = await this.#names.usageOf(earlier);
    const changed = () => new ConflictError(`the store in ${this.name} has been used meanwhile, and stays as it is`);
    return this.#names.withNewStore(this.#repository, async (store, empty) => {
      const next = { _id: this.#repository, store, isPrivate: entry?.isPrivate ?? false };
      const result = await fill(empty, () => Promise.resolve(void (next.isPrivate = true)));
      // Holding a shared store keeps nobody out.
      const now = await this.#names.usageOf(earlier);
      if (now?.version !== before?.version || (now?.users ?? 0) > (before?.users ?? 0)) throw changed();
      const step = () => (entry ? this.#names.replace(entry, next) : this.#names.add(next));
      if (!(await this.#names.givingUp(earlier, step))) throw changed();
      return result;
    });
  }

  /** The default repository has no entry until it is restored. */
  async #storeName(): Promise<string> {
    return (await this.#names.find(this.#repository))?.store ?? this.#repository;
  }
}
