import type { Place } from '../../rdf/errors.js';
import { describeDiagnostic, type Diagnostic, ModelError } from '../model-error.js';

/** What a compilation has found. A part that is read twice, such as a shared filter, is reported once. */
export class Diagnostics {
  readonly #found = new Map<string, Diagnostic>();

  error(place: Place, cause: string): void {
    this.#add({ severity: 'error', ...place, cause });
  }

  warn(place: Place, cause: string): void {
    this.#add({ severity: 'warning', ...place, cause });
  }

  inDocumentOrder(): Diagnostic[] {
    return [...this.#found.values()].sort(
      (left, right) => (left.line ?? 0) - (right.line ?? 0) || (left.column ?? 0) - (right.column ?? 0),
    );
  }

  throwIfFailed(): void {
    const diagnostics = this.inDocumentOrder();
    if (diagnostics.some(({ severity }) => severity === 'error')) throw new ModelError(diagnostics);
  }

  #add(diagnostic: Diagnostic): void {
    this.#found.set(describeDiagnostic(diagnostic), diagnostic);
  }
}
