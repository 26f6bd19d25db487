/** Messages for the person at the terminal. They may quote data, which must not steer it. */
import { inspect } from 'node:util';
import { TrimaranError } from '../../base/errors.js';
import { makeVisible } from '../../formats/characters.js';
import { ModelError, showDiagnostic } from '../../model/model-error.js';

export function report(message: string): void {
  console.error(message.split('\n').map(makeVisible).join('\n'));
}

export function reportWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) report(/(^|: )warning: /.test(warning) ? warning : `warning: ${warning}`);
}

export function reportError(error: unknown): void {
  report(describeError(error));
}

/** Only a bug of ours comes with a stack trace. */
export function describeError(error: unknown): string {
  // With the warnings, since a misspelt property often explains the error beside it.
  if (error instanceof ModelError) return error.diagnostics.map(showDiagnostic).join('\n');
  return error instanceof TrimaranError ? error.message : `internal error: ${inspect(error)}`;
}

/** Reads like `1 file` or `1,200 files`. */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? singular : plural}`;
}

/** @param start A value of `performance.now()`. */
export function timeSince(start: number): string {
  return `${((performance.now() - start) / 1000).toFixed(1)} s`;
}
