/** A store follows its model's file. So after a restore, a file that holds another model must not take over. */
import { basename, join, resolve } from 'node:path';
import { storedModelSource, storeSuperseded } from '../../repository/live-model/stored-model.js';
import type { Store } from '../../store/store.js';
import { describeSystemError } from '../files.js';
import { saveModelText, textIfAny } from '../model-file/model-file.js';

const NOTHING_TO_SAVE = () => Promise.resolve([]);

/** Has the restored model supersede what the file holds now. Gives the step that then saves it, and its warnings. */
export async function prepareModelFile(restored: Store, location?: string): Promise<() => Promise<string[]>> {
  const { text, file } = (await restored.read(storedModelSource)) ?? {};
  if (text === undefined || file === undefined || location === undefined) return NOTHING_TO_SAVE;
  const path = resolve(location, file);
  const present = await textIfAny(path);
  await restored.write((transaction) => storeSuperseded(transaction, present === text ? undefined : present));
  if (present === text) return NOTHING_TO_SAVE;

  // The name comes from the backup, which must not choose what else is overwritten.
  if (file !== basename(file) || !file.endsWith('.ttl')) {
    const warning = `${path} ${present === undefined ? 'is not there' : 'holds another model'}; the backup's model is in force until that file changes`;
    return () => Promise.resolve([warning]);
  }
  return async () => {
    try {
      const kept = await saveModelText(join(location, file), text, present);
      return kept ? [`${join(location, file)} now holds the backup's model; what it held is in ${kept}`] : [];
    } catch (error) {
      return [`the backup's model is in force, but ${path} was not written: ${describeSystemError(error)}`];
    }
  };
}
