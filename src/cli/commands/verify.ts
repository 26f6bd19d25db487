import type { Command } from 'commander';
import { StorageError } from '../../base/errors.js';
import { addExamples } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import { count, timeSince } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export function define(command: Command): void {
  addTargetOptions(command).action(verify);
  addExamples(command, 'verify --location data');
}

async function verify(flags: TargetFlags): Promise<void> {
  const start = performance.now();
  const report = await withTarget(flags, { readOnly: true }, (target) => target.verify());
  const { problems, quads, terms, blocks, indexes } = report;
  if (problems.length > 0) {
    const lines = problems.map(({ part, problem }) => `  ${part}: ${problem}`);
    throw new StorageError([`the store has ${count(problems.length, 'problem')}:`, ...lines].join('\n'));
  }
  const counts = [count(quads, 'statement'), count(terms, 'term'), count(blocks, 'block')];
  console.log(`ok: ${counts.join(', ')} and ${count(indexes.length, 'index', 'indexes')} in ${timeSince(start)}`);
}
