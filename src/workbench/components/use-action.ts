import { useState } from 'preact/hooks';
import { isCancellation } from '../api/problem.js';

export interface Action {
  readonly isRunning: boolean;
  /** That of the last run. A cancellation is none. */
  readonly error?: unknown;
  readonly run: (work: () => Promise<unknown>) => void;
}

/** The state of something that the user starts, as `useRequest` has it for what a page loads. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isRunning: false });
  const run: Action['run'] = (work) => {
    setState({ isRunning: true });
    work().then(
      () => setState({ isRunning: false }),
      (error: unknown) => setState({ isRunning: false, error: isCancellation(error) ? undefined : error }),
    );
  };
  return { ...state, run };
}
