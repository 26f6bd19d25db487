/** The model in force is part of the root, so it changes in the same commit as the indexes that it describes. */
import type { Model, ModelSource } from '../../model/model.js';
import type { IndexNode } from '../../model/node-kind.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Transaction } from '../../store/write/transaction.js';
import { MODEL_SECTION, SUPERSEDED_SECTION } from '../section-names.js';
import { sectionWithText, textIn } from '../section-text.js';

export interface StoredModelSource extends ModelSource {
  /** For a model that was sent in place of `file`: what that held then. It counts again once it holds something else. */
  readonly supersedes?: string;
}

interface ModelRecord {
  readonly file?: string;
  /** Lets the next model drop them without compiling this one, whose plug-ins may be gone. */
  readonly indexSections: readonly string[];
  /** The digest of the schemas that it has met, if those were the built-in ones. */
  readonly schemas?: string;
}

/** A store that no writer has opened yet has none. */
export async function storedModelSource(snapshot: Snapshot): Promise<StoredModelSource | undefined> {
  const text = await textIn(snapshot.section(MODEL_SECTION));
  if (text === undefined) return undefined;
  const source = { text, file: recordIn(snapshot).file };
  if (!snapshot.sections.has(SUPERSEDED_SECTION)) return source;
  return { ...source, supersedes: (await textIn(snapshot.section(SUPERSEDED_SECTION))) ?? '' };
}

/** Another release may have stored the model, or a plug-in with a schema of its own for a built-in kind. */
export function hasMetSchemas(snapshot: Snapshot, digest: string | undefined): boolean {
  return digest !== undefined && recordIn(snapshot).schemas === digest;
}

export function isSameSource(left: StoredModelSource | undefined, right: StoredModelSource): boolean {
  return left?.text === right.text && left.file === right.file && left.supersedes === right.supersedes;
}

/** Records the model, and drops the sections of the indexes that it no longer has. */
export async function storeModel(transaction: Transaction, model: Model, schemas: string | undefined): Promise<void> {
  const indexSections = storedIndexes(model).map(({ sectionName }) => sectionName);
  for (const name of recordIn(transaction.snapshot).indexSections) {
    if (!indexSections.includes(name)) transaction.setSection(name, undefined);
  }
  const section = await sectionWithText(transaction.snapshot, model.source.text);
  transaction.setSection(MODEL_SECTION, section.withData({ file: model.source.file, indexSections, schemas }));

  const { supersedes }: StoredModelSource = model.source;
  await storeSuperseded(transaction, supersedes);
}

export async function storeSuperseded(transaction: Transaction, supersedes: string | undefined): Promise<void> {
  const superseded = supersedes === undefined ? undefined : await sectionWithText(transaction.snapshot, supersedes);
  transaction.setSection(SUPERSEDED_SECTION, superseded);
}

/** Whether the store has this very model, with just the indexes that it needs. */
export async function isInForce(model: Model, snapshot: Snapshot): Promise<boolean> {
  return (
    isSameSource(await storedModelSource(snapshot), model.source) &&
    missingIndexes(model, snapshot).length === 0 &&
    recordIn(snapshot).indexSections.length === storedIndexes(model).length
  );
}

/** One index for each section that the model needs. */
export function storedIndexes({ indexes }: Pick<Model, 'indexes'>): IndexNode[] {
  const storing = indexes.filter((index) => !index.storesNothing);
  return [...new Map(storing.map((index) => [index.sectionName, index])).values()];
}

export function missingIndexes(model: Model, snapshot: Snapshot): IndexNode[] {
  return storedIndexes(model).filter(({ sectionName }) => !snapshot.sections.has(sectionName));
}

function recordIn(snapshot: Snapshot): ModelRecord {
  return (snapshot.section(MODEL_SECTION).data as ModelRecord | null) ?? { indexSections: [] };
}
