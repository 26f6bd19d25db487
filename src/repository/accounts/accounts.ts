/**
 * Users, the hashes of their tokens and their grants are a section of the root. So they are in every backup, every thread
 * sees a change with its next snapshot, and nothing that reads quads can reach them.
 */
import type { Snapshot } from '../../store/snapshot.js';
import type { Store } from '../../store/store.js';
import { ACCOUNTS_SECTION } from '../section-names.js';
import { sectionWithText, textIn } from '../section-text.js';
import { type AccountChange, changedAccounts } from './account-changes.js';
import { type Account, type StoredAccount, type TokenHolder, withoutHashes } from './account.js';

const NO_ACCOUNTS = '[]';

interface Decoded {
  readonly text: string;
  readonly accounts: readonly StoredAccount[];
  readonly holdersByHash: ReadonlyMap<string, TokenHolder>;
}

export class Accounts {
  #latest = decode(NO_ACCOUNTS);

  constructor(
    private readonly store: Store,
    private readonly refuseIfReadOnly?: () => void,
  ) {}

  /** Sorted by name. */
  list(): Promise<Account[]> {
    return this.store.read(async (snapshot) => (await this.#in(snapshot)).accounts.map(withoutHashes));
  }

  /** The token may have expired. */
  holderOf(tokenHash: string): Promise<TokenHolder | undefined> {
    return this.store.read(async (snapshot) => (await this.#in(snapshot)).holdersByHash.get(tokenHash));
  }

  /** One commit, or none if all stays as it is. */
  async change(change: AccountChange): Promise<void> {
    this.refuseIfReadOnly?.();
    await this.store.write(
      async (transaction) => {
        const before = await this.#in(transaction.snapshot);
        const text = JSON.stringify(changedAccounts(before.accounts, change));
        if (text === before.text) return;
        transaction.setSection(ACCOUNTS_SECTION, await sectionWithText(transaction.snapshot, text));
      },
      { isRepeatable: true },
    );
  }

  async #in(snapshot: Snapshot): Promise<Decoded> {
    const text = (await textIn(snapshot.section(ACCOUNTS_SECTION))) ?? NO_ACCOUNTS;
    if (text !== this.#latest.text) this.#latest = decode(text);
    return this.#latest;
  }
}

function decode(text: string): Decoded {
  const accounts = JSON.parse(text) as StoredAccount[];
  const holders = accounts.flatMap(({ name, grants, tokens }) =>
    tokens.map(({ hash, expiresAt }) => [hash, { name, grants, expiresAt }] as const),
  );
  return { text, accounts, holdersByHash: new Map(holders) };
}
