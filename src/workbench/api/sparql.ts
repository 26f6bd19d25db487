import { decodeWarnings, WARNING_HEADER } from '../../formats/warning-header.js';
import { blankNode, literal, namedNode, type Term } from '../../rdf/terms.js';
import { type Call, request } from './request.js';

export const RESULTS_JSON = 'application/sparql-results+json';

export type Row = Readonly<Record<string, Term | undefined>>;

export interface JsonTerm {
  readonly type: 'uri' | 'bnode' | 'literal';
  readonly value: string;
  readonly 'xml:lang'?: string;
  readonly datatype?: string;
}

export interface JsonResults {
  readonly head: { readonly vars?: readonly string[] };
  readonly results?: { readonly bindings: readonly Readonly<Record<string, JsonTerm>>[] };
  readonly boolean?: boolean;
}

export interface Solutions {
  readonly variables: readonly string[];
  readonly rows: readonly Row[];
  readonly warnings: readonly string[];
}

export function sendQuery(text: string, accept: string, call: Call = {}): Promise<Response> {
  const headers = { 'Content-Type': 'application/sparql-query', Accept: accept };
  return request('sparql', { ...call, method: 'POST', headers, body: text });
}

/** Write users' text and stored terms into `text` with `termToNTriples` only. */
export async function select(text: string, signal?: AbortSignal): Promise<Solutions> {
  const response = await sendQuery(text, RESULTS_JSON, { signal });
  const { head, results } = (await response.json()) as JsonResults;
  return { variables: head.vars ?? [], rows: results?.bindings.map(rowOf) ?? [], warnings: warningsOf(response) };
}

export async function ask(text: string, signal?: AbortSignal): Promise<boolean> {
  const response = await sendQuery(text, RESULTS_JSON, { signal });
  return ((await response.json()) as JsonResults).boolean === true;
}

export function warningsOf(response: Response): string[] {
  return decodeWarnings(response.headers.get(WARNING_HEADER) ?? '');
}

export function rowOf(binding: Readonly<Record<string, JsonTerm>>): Row {
  return Object.fromEntries(Object.entries(binding).map(([name, term]) => [name, termOf(term)]));
}

function termOf({ type, value, 'xml:lang': language, datatype }: JsonTerm): Term {
  if (type === 'uri') return namedNode(value);
  if (type === 'bnode') return blankNode(value);
  return literal(value, language ?? (datatype === undefined ? undefined : namedNode(datatype)));
}
