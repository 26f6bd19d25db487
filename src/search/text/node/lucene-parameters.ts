import { nearestWord } from '../../../model/did-you-mean.js';
import type { DefinitionContext } from '../../../model/node-kind.js';
import type { NodeProperties } from '../../../model/node-schema.js';
import { MDLC } from '../../../model/vocabulary.js';
import { parseJavaProperties } from './parse-java-properties.js';

const KEYS = [
  'analyzer',
  'defaultNumDocs',
  'evaluationMode',
  'fuzzyPrefixLength',
  'incompletequeryfail',
  'index',
  'indexBacktraceMode',
  'indexedfields',
  'indexedlang',
  'indexedtypes',
  'indexid',
  'lucenedir',
  'maxDocuments',
  'queryAnalyzer',
  'reindexQuery',
  'similarity',
  'useramdir',
  'wktFields',
] as const;

type Key = (typeof KEYS)[number];

/** The `mdlc:luceneParam` entries of a node. Of two with one key, the later counts. */
export class LuceneParameters {
  readonly #values = new Map<string, string>();

  constructor(
    properties: NodeProperties,
    private readonly context: DefinitionContext,
  ) {
    for (const { key, value } of properties.pairs(MDLC.luceneParam)) {
      this.#values.set(key, value);
      if (KEYS.some((known) => known === key)) continue;
      const nearest = nearestWord(key, KEYS);
      const advice = nearest === undefined ? '' : `; did you mean "${nearest}"?`;
      context.warn(MDLC.luceneParam, `the parameter "${key}" is unknown and has no effect${advice}`);
    }
  }

  string(key: Key): string | undefined {
    return this.#values.get(key);
  }

  integer(key: Key, minimum: number): number | undefined {
    const value = this.string(key);
    if (value === undefined) return undefined;
    if (/^\d+$/.test(value.trim()) && Number(value) >= minimum) return Number(value);
    this.error(key, `must be an integer of at least ${minimum}, not "${value}"`);
    return undefined;
  }

  oneOf(key: Key, choices: readonly string[]): string | undefined {
    const value = this.string(key);
    if (value === undefined || choices.includes(value)) return value;
    this.error(key, `must be one of ${choices.join(', ')}, not "${value}"`);
    return undefined;
  }

  entries(key: Key): Map<string, string> {
    return parseJavaProperties(this.string(key) ?? '');
  }

  error(key: Key, problem: string): void {
    this.context.error(MDLC.luceneParam, `the parameter "${key}" ${problem}`);
  }
}

export function splitAtSpaces(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}
