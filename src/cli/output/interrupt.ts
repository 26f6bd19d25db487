import { CancelledError } from '../../base/errors.js';

/**
 * Ctrl-C cancels the work, which can then clean up. A second one ends the process at once.
 * @param outcome What the user is told after a cancel.
 */
export async function untilInterrupted<Result>(
  outcome: string,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const cancel = () => controller.abort();
  process.once('SIGINT', cancel);
  try {
    return await work(controller.signal);
  } catch (cause) {
    throw cause instanceof CancelledError ? new CancelledError(outcome, { cause }) : cause;
  } finally {
    process.off('SIGINT', cancel);
  }
}
