import { isUpdate } from '../../../../formats/sparql-text/is-update.js';
import type { Explanation } from '../../../../sparql/explain/explanation.js';
import { request } from '../../../api/request.js';
import { RESULTS_JSON, sendQuery, warningsOf } from '../../../api/sparql.js';
import type { Answer, Outcome } from './outcome.js';
import { N_TRIPLES, readAnswer } from './read-answer.js';

export interface RunOptions {
  readonly explain?: 'plan' | 'analyze';
  readonly signal?: AbortSignal;
}

/** Throws a `Problem` if the request fails before its answer starts. A later failure is the outcome's `cut`. */
export async function runRequest(text: string, options: RunOptions = {}): Promise<Outcome> {
  const start = performance.now();
  const response = await send(text, options);
  const answer = await answerIn(response, options);
  const warnings = answer.kind === 'plan' ? answer.explanation.warnings : warningsOf(response);
  return { ...answer, text, warnings, milliseconds: performance.now() - start };
}

function send(text: string, { explain, signal }: RunOptions): Promise<Response> {
  const call = { parameters: { explain }, signal };
  if (!isUpdate(text)) return sendQuery(text, explain ? 'application/json' : `${RESULTS_JSON}, ${N_TRIPLES}`, call);
  const headers = { 'Content-Type': 'application/sparql-update', Accept: 'application/json' };
  return request('sparql', { ...call, method: 'POST', headers, body: text });
}

async function answerIn(response: Response, { explain }: RunOptions): Promise<Answer> {
  if (explain) return { kind: 'plan', explanation: (await response.json()) as Explanation };
  return response.status === 204 ? { kind: 'update' } : readAnswer(response);
}
