/** Callers without types can pass anything. An option that went unnoticed could make `clear` empty the whole store. */
import type * as RdfJs from '@rdfjs/types';
import { UsageError } from '../base/errors.js';
import { PREFIX_MODES } from './prefixes/change-prefixes.js';

const STOPPING = ['signal', 'timeoutMs'] as const;
const REQUEST = [
  ...STOPPING,
  'bindings',
  'baseIri',
  'dataset',
  'unionDefaultGraph',
  'languages',
  'strict',
  'file',
] as const;
const JOB = ['signal', 'onProgress'] as const;
const LOAD_LISTENERS = ['onProgress', 'onWarning', 'onInvalidLine', 'loadContext'] as const;

const OPTIONS_BY_METHOD = {
  query: [...REQUEST, 'measure', 'service'],
  explain: [...REQUEST, 'analyze', 'service'],
  observeQuery: [...REQUEST, 'service'],
  observeNode: ['signal', 'graph'],
  subscribe: ['signal'],
  update: REQUEST,
  load: [...STOPPING, 'graph', 'baseIri', 'replace', 'strict', 'adoptPrefixes', ...LOAD_LISTENERS],
  clear: [...STOPPING, 'graph'],
  dump: [...STOPPING, 'graph', 'union'],
  node: [...STOPPING, 'graph'],
  add: [...STOPPING, 'strict'],
  delete: [...STOPPING, 'strict'],
  deleteMatches: STOPPING,
  match: STOPPING,
  countQuads: STOPPING,
  transaction: [...STOPPING, 'idleTimeoutMs'],
  format: REQUEST,
  loadCorpus: STOPPING,
  putFile: STOPPING,
  getFile: ['signal', 'start', 'end'],
  deleteFile: STOPPING,
  listFiles: ['after', 'limit'],
  backup: ['signal', 'isPrivate'],
  verify: ['signal'],
  reindex: [...JOB, 'index'],
  setModel: JOB,
  planModel: [...STOPPING, 'skipReview'],
  changePrefixes: ['mode'],
  voidDescription: [...STOPPING, 'service', 'unionDefaultGraph'],
  counts: STOPPING,
} as const;

export type Method = keyof typeof OPTIONS_BY_METHOD;

interface ValueRule {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

const STRING: ValueRule = { expected: 'a string', accepts: (value) => typeof value === 'string' };

const VALUE_RULES: Readonly<Record<string, ValueRule | undefined>> = {
  signal: { expected: 'an AbortSignal', accepts: (value) => value === null || 'aborted' in Object(value) },
  timeoutMs: { expected: 'a number that is not negative', accepts: (value) => typeof value === 'number' && value >= 0 },
  baseIri: STRING,
  index: STRING,
  mode: {
    expected: `one of ${PREFIX_MODES.join(', ')}`,
    accepts: (value) => PREFIX_MODES.some((mode) => mode === value),
  },
  dataset: { expected: '{ defaultGraphs, namedGraphs }, two arrays of IRIs as terms', accepts: isDataset },
};

export function checkOptions(method: Method, options: unknown): void {
  if ((method === 'add' || method === 'delete') && 'termType' in Object(options)) {
    throw new UsageError(`${method} takes one quad, or an array or a stream of them, as its first argument`);
  }
  checkIsOptions(method, options);
  const known: readonly string[] = OPTIONS_BY_METHOD[method];
  for (const name of Object.keys(options)) {
    const value = options[name];
    if (!known.includes(name)) throw new UsageError(`${method} has no option "${name}"; it has ${known.join(', ')}`);
    const rule = VALUE_RULES[name];
    if (rule && value !== undefined && !rule.accepts(value)) {
      throw new UsageError(`the option "${name}" must be ${rule.expected}`);
    }
  }
}

function checkIsOptions(method: string, options: unknown): asserts options is Record<string, unknown> {
  if (typeof options === 'function') throw new UsageError(`${method} takes no callback; use what it returns`);
  if (typeof options !== 'object' || options === null || 'termType' in options || options instanceof URL) {
    throw new UsageError(`${method} takes its options as an object of values by name`);
  }
}

/** What other stores call the location. Ignoring one would keep in memory what was meant to last. */
const OTHER_NAMES_OF_LOCATION = ['path', 'dir', 'directory', 'folder', 'persistent'];

export function checkOpenOptions(options: unknown): void {
  checkIsOptions('open', options);
  const name = OTHER_NAMES_OF_LOCATION.find((name) => name in options);
  if (name) throw new UsageError(`open has no option "${name}"; a store that lasts has a "location"`);
  if (options.location !== undefined && typeof options.location !== 'string') {
    throw new UsageError('the option "location" must be a string');
  }
}

export function checkModelSource(source: unknown): void {
  if (typeof (source as { text?: unknown } | undefined)?.text === 'string') return;
  throw new UsageError("expected a model's Turtle as { text }; only open also takes the path of a file, as a string");
}

export function checkSparqlText(text: unknown): void {
  if (typeof text !== 'string') throw new UsageError('the query must be a string');
}

function isDataset(value: unknown): boolean {
  const { defaultGraphs, namedGraphs } = Object(value) as Record<string, unknown>;
  const isIri = (graph?: RdfJs.Term) => graph?.termType === 'NamedNode';
  return [defaultGraphs, namedGraphs].every((graphs) => Array.isArray(graphs) && graphs.every(isIri));
}
