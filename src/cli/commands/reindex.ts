import type { Command } from 'commander';
import { makeVisible } from '../../formats/characters.js';
import { addExamples, modelOption } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import * as parse from '../options/values.js';
import { withBuildProgress } from '../output/build-progress.js';
import { count, timeSince } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type ReindexFlags = TargetFlags & { readonly index?: string };

export function define(command: Command): void {
  addTargetOptions(command)
    .addOption(modelOption().conflicts('endpoint'))
    .option('--index <id>', 'only the index with this id, last part of an id, or name', parse.nonEmpty)
    .action(reindex);
  addExamples(command, 'reindex --location data', 'reindex --endpoint http://127.0.0.1:1234/sparql --index titles');
}

async function reindex(flags: ReindexFlags): Promise<void> {
  const start = performance.now();
  const { indexes } = await withTarget(flags, { mustExist: true }, (target) =>
    withBuildProgress((...control) => target.reindex({ index: flags.index }, ...control)),
  );
  console.log(`rebuilt ${count(indexes.length, 'index', 'indexes')} in ${timeSince(start)}`);
  for (const name of indexes) console.log(`  ${makeVisible(name)}`);
}
