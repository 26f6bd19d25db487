/** Documents as OpenSearch gets them. Their text has been through our analyzers, so it only cuts at two separators. */
import type { Literal } from '../../../rdf/terms.js';
import type { Json } from '../../../storage/section.js';
import type { Snapshot } from '../../../store/snapshot.js';
import type { Analyzer } from '../analysis/analyzer.js';
import { FIRST_WORD, hashText, literalKey } from '../analysis/keys.js';
import { isText } from '../engine-rules.js';
import type { DocumentKey, Outbox } from './outbox.js';

/** No word or key has these control characters. */
export const NEXT_POSITION = '\u0003';
const SAME_POSITION = '\u0004';
/** Puts a stem key more than two edits away from any word, so that no fuzzy term finds it. Alone, it fills a gap. */
const KEY_PADDING = '\u0001\u0001\u0001';
/** Lucene refuses a term of more than 32,766 bytes. */
const LONGEST_TERM = 8000;
export const POSITIONS_BETWEEN_LITERALS = 1000;
/** In place of a predicate's id: all the literals of a document. */
export const EVERY_PREDICATE = 0;

export const INDEX_DEFINITION: Readonly<Record<string, Json>> = {
  settings: {
    'index.mapping.total_fields.limit': 100_000,
    'index.max_regex_length': 32_766,
    analysis: {
      tokenizer: { positions: { type: 'pattern', pattern: NEXT_POSITION } },
      filter: { terms: { type: 'pattern_capture', preserve_original: false, patterns: [`([^${SAME_POSITION}]+)`] } },
      analyzer: { analyzed: { tokenizer: 'positions', filter: ['terms'] } },
    },
  },
  mappings: {
    _source: { includes: ['progress'] },
    date_detection: false,
    dynamic_templates: [
      {
        words: {
          match: 'words_*',
          mapping: { type: 'text', analyzer: 'analyzed', position_increment_gap: POSITIONS_BETWEEN_LITERALS },
        },
      },
    ],
    properties: {
      subject: { type: 'long' },
      graph: { type: 'long' },
      version: { type: 'long' },
      live: { type: 'boolean' },
      removedAt: { type: 'date' },
      literals: { type: 'keyword', doc_values: false },
      progress: { type: 'object', enabled: false },
    },
  },
};

export const documentId = ([subject, graph]: DocumentKey) => `${subject}.${graph}`;
export const wordsField = (predicate: number) => `words_${predicate}`;
export const literalTerm = (predicate: number, key: string) => `${predicate}:${key}`;

export function termOf(word: string): string {
  if (word.length > LONGEST_TERM)
    return termOf(`${word.slice(0, LONGEST_TERM - 20).replace(/\p{Cs}$/u, '')}${hashText(word)}`);
  return word < FIRST_WORD ? KEY_PADDING + word : word;
}

/** A removed document stays as a tombstone: it bars a late delivery, and tells an older snapshot what has gone. */
export async function documentOf(
  [subject, graph]: DocumentKey,
  version: number,
  { outbox, snapshot, analyzer }: { outbox: Outbox; snapshot: Snapshot; analyzer: Analyzer },
): Promise<Json> {
  const fields: Record<string, string[] | undefined> = {};
  const literals: string[] = [];
  for await (const { columns } of outbox.trees.statements.scan({ ids: [subject, graph] })) {
    (await snapshot.dictionary.termsOf(columns[3])).forEach((term, row) => {
      if (!isText(term)) return;
      const [text, key] = [analyzedText(term, analyzer), literalKey(term.value, analyzer)];
      for (const predicate of [EVERY_PREDICATE, columns[2][row]]) {
        if (text !== '') (fields[wordsField(predicate)] ??= []).push(text);
        literals.push(literalTerm(predicate, key));
      }
    });
  }
  if (literals.length === 0) return { subject, graph, version, removedAt: Date.now() };
  return { subject, graph, version, live: true, literals, ...fields };
}

function analyzedText(literal: Literal, analyzer: Analyzer): string {
  const positions: (string | undefined)[] = [];
  const add = (word: string, position: number) => {
    const earlier = positions[position];
    positions[position] = earlier ? earlier + SAME_POSITION + termOf(word) : termOf(word);
  };
  analyzer.scan(literal, add);
  analyzer.stemming?.scanKeys(literal, add);
  return Array.from(positions, (terms) => terms ?? KEY_PADDING).join(NEXT_POSITION);
}
