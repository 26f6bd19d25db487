/**
 * Finds literals as wholes: those that equal a text, or begin with it. Their keys (see `keys.ts`) would be as many
 * words as there are literals, so the index holds only a sketch of each, and a search checks the few that it leaves.
 */
import { END, START } from '../../../../storage/rows/key-order.js';
import { RowsBuilder } from '../../../../storage/rows/rows-builder.js';
import { filterRows, type Rows, rowsOf } from '../../../../storage/rows/rows.js';
import { beginsWithAccents } from '../../analysis/accents.js';
import { coveredShare, hashText, literalKey } from '../../analysis/keys.js';
import type { TextQuery, TextQueryOf, WholeLiteral } from '../../query/text-query.js';
import { hasId, sortedIds } from '../../sorted-ids.js';
import { LITERAL, SKETCH_COLUMNS } from '../index-trees.js';
import { headOf } from '../text-head.js';
import type { IndexReader } from './index-reader.js';
import type { Scope } from './visit-rows.js';

const LITERALS_PER_FETCH = 1024;
/** "Wäh" finds "Wahl", but after "Währungsunion". */
const OTHER_ACCENTS_WEIGHT = 0.1;

export type WholeLiteralQuery = TextQueryOf<'prefix'> & { readonly literal: WholeLiteral };

export function isWholeLiteralQuery(query: TextQuery): query is WholeLiteralQuery {
  return query.kind === 'prefix' && query.literal !== undefined;
}

/** The head of a normalized text, and a hash that is short because it cannot be compressed. */
export function sketchOf(normalized: string): [high: number, low: number, hash: number] {
  const { high, low } = headOf(normalized);
  const hash = hashText(normalized);
  return [high, low, (hash ^ (hash >>> 16)) & 0xffff];
}

/** No more statements than this match. */
export async function countSketches({ trees }: IndexReader, literal: WholeLiteral): Promise<number> {
  const { first, last } = sketchRange(literal);
  return (await trees.sketches.rank(last, END)) - (await trees.sketches.rank(first, START));
}

/** The matching statements in any field, in no order. They have the columns of postings, up to the literal. */
export async function findWholeLiterals(reader: IndexReader, query: WholeLiteralQuery, scope: Scope): Promise<Rows> {
  const statements = await statementsWithSketch(reader, query.literal, scope);
  if (isSettledBySketch(query.literal)) return statements;
  const shares = await coveredShares(reader, query, statements);
  return filterRows(statements, (row) => shares.has(statements.columns[LITERAL][row]));
}

/** Whether every statement with the sketch matches. */
export function isSettledBySketch({ normalized, mayGoOn }: WholeLiteral): boolean {
  return mayGoOn && headOf(normalized).isComplete;
}

/** By the id of each literal of these statements that matches. */
export async function coveredShares(
  reader: IndexReader,
  query: WholeLiteralQuery,
  statements: Rows,
): Promise<Map<number, number>> {
  const { snapshot, deadline } = reader.context;
  const candidates = sortedIds(statements.columns[LITERAL]);
  const { accented } = query.literal;
  const shares = new Map<number, number>();
  for (let start = 0; start < candidates.length; start += LITERALS_PER_FETCH) {
    await deadline.pause();
    const terms = await snapshot.dictionary.termsOf(candidates.subarray(start, start + LITERALS_PER_FETCH));
    terms.forEach((term, offset) => {
      if (!term) return;
      const key = literalKey(term.value, reader.settings.analyzer);
      if (!key.startsWith(query.prefix)) return;
      const weight = accented === undefined || beginsWithAccents(term.value, accented) ? 1 : OTHER_ACCENTS_WEIGHT;
      shares.set(candidates[start + offset], weight * coveredShare(query.prefix, key));
    });
  }
  return shares;
}

/** The statements in scope that may match, as `findWholeLiterals` gives them. */
export async function statementsWithSketch(reader: IndexReader, literal: WholeLiteral, scope: Scope): Promise<Rows> {
  const { from, to, subjects: wanted } = scope;
  const { first, last } = sketchRange(literal);
  const found = new RowsBuilder({ keyColumns: LITERAL + 1 });
  const cursor = reader.trees.sketches.cursor();
  for (await cursor.seek(first); !cursor.done; await cursor.advanceTo(cursor.rows.size)) {
    await reader.context.deadline.pause();
    const postings = rowsOf(cursor.rows.columns.slice(SKETCH_COLUMNS - 1));
    const subjects = cursor.rows.columns[SKETCH_COLUMNS];
    const end = cursor.endOf(last);
    for (let row = cursor.index; row < end; row++) {
      const subject = subjects[row];
      if (subject >= from && subject < to && (!wanted || hasId(wanted, subject))) {
        found.pushRange(postings, row, row + 1);
      }
    }
    if (end < postings.size) break;
  }
  return found.build();
}

function sketchRange({ normalized, mayGoOn }: WholeLiteral) {
  const sketch = sketchOf(normalized);
  if (!mayGoOn) return { first: { ids: sketch }, last: { ids: sketch } };
  const { high, low } = headOf(normalized, 0xff);
  return { first: { ids: sketch.slice(0, 2) }, last: { ids: [high, low] } };
}
