/** The names of the files that the data came from, by which clients name a store. */
import { corpusCounts } from '../../search/text/corpus/corpus-section.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Transaction } from '../../store/write/transaction.js';
import { LOADED_FILES_SECTION } from '../section-names.js';
import { sectionWithText, textIn } from '../section-text.js';

const MOST_NAMES = 10;
const LONGEST_NAME = 255;

/** Without their folders, and only the first few. */
export interface LoadedFiles {
  readonly statements?: readonly string[];
  readonly corpus?: readonly string[];
}

export async function loadedFiles(snapshot: Snapshot): Promise<LoadedFiles> {
  const { statements, corpus } = await recordIn(snapshot);
  return { ...(snapshot.quads.size > 0 && { statements }), ...(corpusCounts(snapshot) && { corpus }) };
}

/** It may still name the files of what has been removed. */
async function recordIn(snapshot: Snapshot): Promise<LoadedFiles> {
  return JSON.parse((await textIn(snapshot.section(LOADED_FILES_SECTION))) ?? '{}') as LoadedFiles;
}

export class FileNames {
  readonly #names = new Set<string>();

  add(path: string | undefined): void {
    // A URL may have a secret in its query.
    const name = path?.replace(/\?.*/s, '').split(/[/\\]/).at(-1);
    if (name && this.#names.size < MOST_NAMES) this.#names.add(name.slice(0, LONGEST_NAME));
  }

  /** @param keepsEarlier False if nothing is left of what the earlier files held. */
  async store(transaction: Transaction, part: keyof LoadedFiles, keepsEarlier: boolean): Promise<void> {
    const files = await recordIn(transaction.snapshot);
    const earlier = files[part] ?? [];
    const names = [...new Set([...(keepsEarlier ? earlier : []), ...this.#names])].slice(0, MOST_NAMES);
    if (names.join('/') === earlier.join('/')) return;
    const text = JSON.stringify({ ...files, [part]: names });
    transaction.setSection(LOADED_FILES_SECTION, await sectionWithText(transaction.snapshot, text));
  }
}
