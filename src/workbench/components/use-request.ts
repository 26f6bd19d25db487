import { useEffect, useState } from 'preact/hooks';

export interface RequestState<Value> {
  /** The last answer stays while the next is on its way, so that nothing flickers. */
  readonly value?: Value;
  readonly error?: unknown;
  readonly isLoading: boolean;
}

/**
 * Runs `load` whenever `inputs` change, and cancels the run before.
 * @param delay Milliseconds for which the inputs must rest first, as while typing.
 */
export function useRequest<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: readonly unknown[],
  delay = 0,
): RequestState<Value> {
  const [state, setState] = useState<RequestState<Value>>({ isLoading: true });
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: Omit<RequestState<Value>, 'isLoading'>) => {
      if (!controller.signal.aborted) setState({ ...outcome, isLoading: false });
    };
    setState((before) => ({ ...before, isLoading: true }));
    const timer = setTimeout(() => {
      load(controller.signal).then(
        (value) => settle({ value }),
        (error: unknown) => settle({ error }),
      );
    }, delay);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, inputs);
  return state;
}
