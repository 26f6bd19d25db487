import { describePlace, type Place, TrimaranError } from '../base/errors.js';

export interface Diagnostic extends Place {
  readonly severity: 'error' | 'warning';
  readonly cause: string;
  /** Two lines: the source, and a caret under the column. */
  readonly excerpt?: string;
}

/** Reads like `model.ttl:14:3: cause`, or `model.ttl:14:3: warning: cause`. */
export function describeDiagnostic(diagnostic: Diagnostic): string {
  const parts = [describePlace(diagnostic), diagnostic.severity === 'warning' ? 'warning' : '', diagnostic.cause];
  return parts.filter((part) => part !== '').join(': ');
}

/** Like {@link describeDiagnostic}, with the source line below. */
export function showDiagnostic(diagnostic: Diagnostic): string {
  const { excerpt } = diagnostic;
  return describeDiagnostic(diagnostic) + (excerpt === undefined ? '' : `\n${excerpt}`);
}

/** A model that cannot be used. The message has one line for each error; `place` is that of the first. */
export class ModelError extends TrimaranError {
  override readonly name = 'ModelError';

  /** @param diagnostics Errors and warnings, in document order. */
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const [first, ...others] = diagnostics.filter(({ severity }) => severity === 'error');
    const { file, line, column, cause } = first;
    super([cause, ...others.map(describeDiagnostic)].join('\n'), { place: { file, line, column } });
  }
}
