import { makeVisible } from '../../formats/characters.js';
import type { JobWork } from '../../host/jobs.js';
import type { IndexProgress } from '../../repository/indexes/index-build.js';
import { CancelledError } from '../../base/errors.js';
import { ProgressBar } from './progress-bar.js';

/** Shows how far the building of indexes has come. */
export class BuildBar {
  readonly #bar = new ProgressBar(0);
  #isShown = false;

  readonly show = ({ index, position, indexCount, done, total }: IndexProgress): void => {
    if (total === 0) return;
    this.#isShown = true;
    this.#bar.show((position - 1 + done / total) / indexCount, `${position}/${indexCount} ${makeVisible(index)}`);
  };

  readonly clear = (): void => {
    if (this.#isShown) this.#bar.clear();
    this.#isShown = false;
  };
}

/** Shows a bar while indexes are built. Ctrl-C cancels the build, and a second one ends the process at once. */
export async function withBuildProgress<Result>(work: JobWork<Result>): Promise<Result> {
  const [bar, controller] = [new BuildBar(), new AbortController()];
  const cancel = () => controller.abort();
  process.once('SIGINT', cancel);
  try {
    return await work(controller.signal, bar.show);
  } catch (cause) {
    if (!(cause instanceof CancelledError)) throw cause;
    throw new CancelledError('the build was cancelled; the model and its indexes are as they were', { cause });
  } finally {
    process.off('SIGINT', cancel);
    bar.clear();
  }
}
