import type { DataError } from '../base/errors.js';

const MOST_NAMED = 100;

/** Counts the bad lines that a load skips, and names the first of them. */
export class SkippedLines {
  count = 0;
  readonly #named: string[] = [];

  readonly note = (error: DataError): void => {
    if (++this.count <= MOST_NAMED) this.#named.push(`${error.message} (line skipped)`);
  };

  get warnings(): string[] {
    const unnamed = this.count - this.#named.length;
    return unnamed > 0 ? [...this.#named, `${unnamed} more lines were skipped`] : this.#named;
  }
}
