import { makeVisible } from '../../formats/characters.js';
import type { JobWork } from '../../host/jobs.js';
import type { IndexProgress } from '../../repository/indexes/index-build.js';
import { untilInterrupted } from './interrupt.js';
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

/** Shows a bar while indexes are built, and lets Ctrl-C cancel the build. */
export function withBuildProgress<Result>(work: JobWork<Result>): Promise<Result> {
  const bar = new BuildBar();
  const outcome = 'the build was cancelled; the model and its indexes are as they were';
  return untilInterrupted(outcome, (signal) => work(signal, bar.show)).finally(bar.clear);
}
