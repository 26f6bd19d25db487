import { makeVisible } from '../../formats/characters.js';
import { withBuildProgress } from '../output/build-progress.js';
import { count, timeSince } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export type ReindexFlags = TargetFlags & { readonly index?: string };

export async function reindex(flags: ReindexFlags): Promise<void> {
  const start = performance.now();
  const { indexes } = await withTarget(flags, { mustExist: true }, (target) =>
    withBuildProgress((...control) => target.reindex({ index: flags.index }, ...control)),
  );
  console.log(`rebuilt ${count(indexes.length, 'index', 'indexes')} in ${timeSince(start)}`);
  for (const name of indexes) console.log(`  ${makeVisible(name)}`);
}
