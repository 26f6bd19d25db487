import type { Endpoint } from '../../host/endpoint.js';
import type { Catalog } from '../../host/repositories/catalog.js';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import type { Scope } from '../role-in.js';

/** Tells `Access` what kind of repository a name stands for. */
export class Scopes {
  constructor(
    private readonly userStore: Pick<Endpoint, 'accounts'>,
    private readonly catalog: Catalog,
  ) {}

  /** One that does not exist counts as private, so that a refusal does not tell the two apart. */
  async of(name: string): Promise<Scope> {
    const [scope] = await this.ofExisting([name]);
    return (await this.catalog.has(name)) ? scope : { name, isPrivate: true };
  }

  async ofExisting(names: readonly string[]): Promise<Scope[]> {
    const users = new Set((await this.userStore.accounts()).map(({ name }) => name));
    return names.map((name) => ({ name, isPrivate: name !== DEFAULT_REPOSITORY && users.has(name) }));
  }
}
