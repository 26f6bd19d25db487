import { useMemo } from 'preact/hooks';
import { Problem } from '../../api/problem.js';
import { request } from '../../api/request.js';
import { prefixes } from '../../api/store-facts.js';
import type { Mark } from '../../components/editor/marks.js';
import { useRequest } from '../../components/use-request.js';
import type { Run } from './state/runs.js';

const REST_MILLISECONDS = 700;
/** A pasted dump is not sent again at each pause. */
const LONGEST_TEXT = 100_000;

/** The fault of the text as it stands: the one that stopped its run, or else the one that the server's parser finds. */
export function useErrorMark(text: string, run: Run | undefined): Mark | undefined {
  const { value: parsed } = useRequest(
    async (signal) => ({ text, error: await syntaxErrorIn(text, signal) }),
    [text, prefixes.value],
    REST_MILLISECONDS,
  );
  const runError = run?.state === 'failed' && run.text === text ? run.error : undefined;
  const syntaxError = parsed?.text === text ? parsed.error : undefined;
  return useMemo(() => markOf(runError) ?? markOf(syntaxError), [runError, syntaxError]);
}

/** This route parses a query or an update, and neither plans nor runs it. */
async function syntaxErrorIn(body: string, signal: AbortSignal): Promise<unknown> {
  if (body.trim() === '' || body.length > LONGEST_TEXT) return undefined;
  try {
    await request('api/endpoint/format', { method: 'POST', body, signal });
    return undefined;
  } catch (error) {
    return error;
  }
}

function markOf(error: unknown): Mark | undefined {
  if (!(error instanceof Problem)) return undefined;
  const { file, line, column = 1, cause, detail } = error.details;
  // A place in a file is one in what LOAD has read.
  if (line === undefined || file !== undefined) return undefined;
  return { severity: 'error', line, column, message: cause ?? detail };
}
