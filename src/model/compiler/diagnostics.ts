import type { Place } from '../../base/errors.js';
import { describeDiagnostic, type Diagnostic, ModelError } from '../model-error.js';
import { excerptAt } from './excerpt.js';

export function byPlace(left: Place, right: Place): number {
  return (left.line ?? 0) - (right.line ?? 0) || (left.column ?? 0) - (right.column ?? 0);
}

/** What a compilation has found. A part that is read twice, such as a shared filter, is reported once. */
export class Diagnostics {
  readonly #found = new Map<string, Diagnostic>();
  readonly #lines: readonly string[];

  constructor(text: string) {
    this.#lines = text.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
  }

  error(place: Place, cause: string): void {
    this.#add({ severity: 'error', ...place, cause });
  }

  warn(place: Place, cause: string): void {
    this.#add({ severity: 'warning', ...place, cause });
  }

  inDocumentOrder(): Diagnostic[] {
    return [...this.#found.values()].sort(byPlace);
  }

  toError(): ModelError {
    return new ModelError(this.inDocumentOrder());
  }

  throwIfFailed(): void {
    if ([...this.#found.values()].some(({ severity }) => severity === 'error')) throw this.toError();
  }

  #add(diagnostic: Diagnostic): void {
    this.#found.set(describeDiagnostic(diagnostic), { ...diagnostic, excerpt: excerptAt(this.#lines, diagnostic) });
  }
}
