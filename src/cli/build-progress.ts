import { makeVisible } from '../formats/characters.js';
import type { JobWork } from '../host/jobs.js';
import { ProgressBar } from './progress-bar.js';

/** Shows a bar while indexes are built. Ctrl-C cancels the build, and a second one ends the process at once. */
export async function withBuildProgress<Result>(work: JobWork<Result>): Promise<Result> {
  const [bar, controller] = [new ProgressBar(0), new AbortController()];
  const cancel = () => controller.abort();
  process.once('SIGINT', cancel);
  try {
    return await work(controller.signal, ({ index, position, indexCount, done, total }) => {
      const share = (position - 1 + (total === 0 ? 1 : done / total)) / indexCount;
      bar.show(share, `${position}/${indexCount} ${makeVisible(index)}`);
    });
  } finally {
    process.off('SIGINT', cancel);
    bar.clear();
  }
}
