/** The model in force is part of the root, so it changes in the same commit as the indexes that it describes. */
import type { Model, ModelSource } from '../model/model.js';
import type { IndexNode } from '../model/node-kind.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Transaction } from '../store/transaction.js';
import { sectionWithText, textIn } from './section-text.js';

const MODEL_SECTION = 'model';

interface ModelRecord {
  readonly file?: string;
  /** Lets the next model drop them without compiling this one, whose plug-ins may be gone. */
  readonly indexSections: readonly string[];
}

/** A store that no writer has opened yet has none. */
export async function storedModelSource(snapshot: Snapshot): Promise<ModelSource | undefined> {
  const text = await textIn(snapshot.section(MODEL_SECTION));
  return text === undefined ? undefined : { text, file: recordIn(snapshot).file };
}

export function isSameSource(left: ModelSource | undefined, right: ModelSource): boolean {
  return left?.text === right.text && left.file === right.file;
}

/** Records the model, and drops the sections of the indexes that it no longer has. */
export async function storeModel(transaction: Transaction, model: Model): Promise<void> {
  const indexSections = storedIndexes(model).map(({ sectionName }) => sectionName);
  for (const name of recordIn(transaction.snapshot).indexSections) {
    if (!indexSections.includes(name)) transaction.setSection(name, undefined);
  }
  const section = await sectionWithText(transaction.snapshot, model.source.text);
  transaction.setSection(MODEL_SECTION, section.withData({ file: model.source.file, indexSections }));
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
