/** The store's record of its name in OpenSearch, and of the clusters in which it may have indexes. */
import type { Writer } from '../../../../store/write/writer.js';
import { type Owner, OWNER_SECTION, ownerIn } from '../cluster.js';
import { randomName } from '../random-names.js';

/**
 * Leaves the indexes under the old name alone, since another store may be using them.
 * @param formerId Several servers may find it unfit at once, and only the first replaces it.
 */
export function takeNewName(store: Writer, formerId: string | undefined): Promise<void> {
  return changeOwner(store, (owner) => (owner.id === formerId ? { ...owner, id: randomName() } : owner));
}

export function changeOwner(store: Writer, change: (owner: Owner) => Owner): Promise<void> {
  return store.write(
    (transaction) => {
      const { snapshot } = transaction;
      const owner = change(ownerIn(snapshot) ?? { id: randomName(), urls: [] });
      transaction.setSection(OWNER_SECTION, snapshot.emptySection().withData(owner));
    },
    { isRepeatable: true },
  );
}
