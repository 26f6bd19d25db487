import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Readable } from 'node:stream';
import type { Command } from 'commander';
import { TrimaranError } from '../../../base/errors.js';
import { makeVisible } from '../../../formats/characters.js';
import { readTextFile } from '../../../host/files.js';
import { folderOf } from '../../../host/locations/location-at.js';
import { DEFAULT_MODEL_FILE } from '../../../host/locations/store-files.js';
import { DEFAULT_MODEL } from '../../../model/default-model.js';
import { addExamples, outputOption } from '../../options/common.js';
import { confirm } from '../../output/confirm.js';
import { writeOutputFile } from '../../output/output-file.js';
import { type ModelFlags, withModelTools } from '../../target/with-model-tools.js';

interface InitFlags extends ModelFlags {
  readonly output?: string;
  readonly yes?: boolean;
}

export function defineInit(command: Command): void {
  command
    .description('write a commented model that fits the data at --location, or else the default model')
    .addOption(outputOption('where to write, or - to print (default: repo_model.ttl at --location, or else -)'))
    .option('-y, --yes', 'replace an edited file without asking')
    .action(initModel);
  addExamples(command, 'model init --location data', 'model init --output my-model.ttl');
}

async function initModel(flags: InitFlags): Promise<void> {
  const { location, yes } = flags;
  const text = location
    ? await withModelTools(undefined, flags, ({ modelTools }) => modelTools.suggest())
    : DEFAULT_MODEL;
  const folder = folderOf(location);
  const file = flags.output ?? (folder ? join(folder, DEFAULT_MODEL_FILE) : '-');
  if (file === '-') return void process.stdout.write(text);

  if (
    !yes &&
    (await isEdited(file, text)) &&
    !(await confirm(`Replace ${makeVisible(file)}, which has been edited?`))
  ) {
    throw new TrimaranError(`${file} is as it was; --yes replaces it, and --output names another file`);
  }
  await writeOutputFile(file, Readable.from([Buffer.from(text)]), {
    mayBelongToStore: basename(file) === DEFAULT_MODEL_FILE,
  });
  const next =
    location && !folder
      ? `trimaran model apply ${file} --location ADDRESS`
      : `trimaran serve --location ${folder ?? 'data'} --model ${file}`;
  console.log(makeVisible(`wrote ${file}; to use it: ${next}`));
}

async function isEdited(file: string, suggested: string): Promise<boolean> {
  return existsSync(file) && ![DEFAULT_MODEL, suggested, ''].includes(await readTextFile(file));
}
