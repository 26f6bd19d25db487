import type { Diagnostic } from '../../model/model-error.js';

/** The members of `application/problem+json` that the pages use. */
export interface ProblemDetails {
  readonly detail: string;
  /** `detail` without the place. */
  readonly cause?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly diagnostics?: readonly Diagnostic[];
}

/** A request that failed. Its status is 0 if no answer came. */
export class Problem extends Error {
  override readonly name = 'Problem';

  constructor(
    readonly status: number,
    readonly details: ProblemDetails,
  ) {
    super(details.detail);
  }
}

export function unreachable(): Problem {
  return new Problem(0, { detail: 'the server cannot be reached' });
}

/** A proxy's own error page is not ours to show. */
export function problemIn(status: number, body: string): Problem {
  try {
    const details = JSON.parse(body) as Partial<ProblemDetails>;
    if (typeof details.detail === 'string') return new Problem(status, { ...details, detail: details.detail });
  } catch {
    // not JSON
  }
  return new Problem(status, { detail: `the server answered with the status ${status}` });
}

export function isCancellation(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
