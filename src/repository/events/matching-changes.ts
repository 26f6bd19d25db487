/** The quads that came and went between two versions, as far as some patterns match them. */
import type { Deadline } from '../../base/deadline.js';
import type { DefaultGraph, Term } from '../../rdf/terms.js';
import { filterRows, rowsOf } from '../../storage/rows/rows.js';
import { PREDICATE, type QuadRows } from '../../store/quads/quad-orders.js';
import type { QuadChanges } from '../../store/quads/quad-set.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';

/** An absent position matches anything. */
export type ChangePattern = {
  readonly [Position in 'subject' | 'predicate' | 'object' | 'graph']?: Term | DefaultGraph;
};

/** By position in a quad. */
type PatternIds = readonly (number | undefined)[];

/** The removed quads have the ids of `before`, and the added ones those of `after`. No piece is empty. */
export async function* matchingChanges(
  before: Snapshot,
  after: Snapshot,
  patterns: readonly ChangePattern[],
  deadline: Deadline,
): AsyncGenerator<QuadChanges> {
  const [earlier, later] = [await idsOfPatterns(patterns, before), await idsOfPatterns(patterns, after)];
  if (earlier.length + later.length === 0) return;
  const [keepEarlier, keepLater] = [matcher(earlier), matcher(later)];
  const mayBeRenumbered = droppedTerms(after) > droppedTerms(before);
  for await (const changes of after.quads.changesSince(before.quads)) {
    await deadline.pause();
    let [removed, added] = [keepEarlier(changes.removed), keepLater(changes.added)];
    if (mayBeRenumbered) {
      removed = await absentFrom(after, removed, before);
      added = await absentFrom(before, added, after);
    }
    if (removed.size + added.size > 0) yield { removed, added };
  }
}

export async function hasMatchingChange(...args: Parameters<typeof matchingChanges>): Promise<boolean> {
  const changes = matchingChanges(...args);
  const { done } = await changes.next();
  await changes.return(undefined);
  return !done;
}

/** Leaves out the patterns with a term that the snapshot lacks. */
async function idsOfPatterns(patterns: readonly ChangePattern[], snapshot: Snapshot): Promise<PatternIds[]> {
  const positions = patterns.map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph]);
  const terms = positions.flat().filter(isStorable);
  const ids = await snapshot.idsOf(terms);
  const idOf = new Map(terms.map((term, index) => [term, ids[index]]));
  return positions
    .filter((pattern) => pattern.filter(isStorable).every((term) => idOf.get(term) !== NO_TERM))
    .map((pattern) => pattern.map((term) => (isStorable(term) ? idOf.get(term) : term && NO_TERM)));
}

function isStorable(term: ChangePattern['graph']): term is Term {
  return term !== undefined && term.termType !== 'DefaultGraph';
}

function matcher(patterns: readonly PatternIds[]): (quads: QuadRows) => QuadRows {
  const byPredicate = new Map<number | undefined, PatternIds[]>();
  for (const pattern of patterns) {
    const alike = byPredicate.get(pattern[PREDICATE]) ?? [];
    alike.push(pattern);
    byPredicate.set(pattern[PREDICATE], alike);
  }
  return (quads) =>
    filterRows(quads, (row) => {
      const { columns } = quads;
      const fits = (pattern: PatternIds) => pattern.every((id, at) => id === undefined || id === columns[at][row]);
      const anyFits = (predicate?: number) => byPredicate.get(predicate)?.some(fits) ?? false;
      return anyFits(columns[PREDICATE][row]) || anyFits();
    });
}

function droppedTerms({ dictionary }: Snapshot): number {
  return dictionary.nextId - dictionary.size;
}

/** A term that was swept and came back has a new id, so by ids its quads seem to have both gone and come. */
async function absentFrom(other: Snapshot, quads: QuadRows, own: Snapshot): Promise<QuadRows> {
  if (quads.size === 0) return quads;
  const columns: Uint32Array[] = [];
  for (const column of quads.columns) columns.push(await translate(column, own, other));
  const isThere = await other.quads.has(rowsOf(columns));
  // A graph that the other lacks must not pass for its default graph.
  const keepsItsTerms = (row: number) => columns.every((ids, at) => ids[row] !== NO_TERM || !quads.columns[at][row]);
  return filterRows(quads, (row) => !(isThere[row] && keepsItsTerms(row)));
}

async function translate(ids: Uint32Array, from: Snapshot, to: Snapshot): Promise<Uint32Array> {
  const distinct = Uint32Array.from(new Set(ids)).filter((id) => id !== NO_TERM);
  const translated = await to.dictionary.idsOf((await from.dictionary.keysOf(distinct)) as string[]);
  const newIds = new Map(Array.from(distinct, (id, index) => [id, translated[index]]));
  return ids.map((id) => newIds.get(id) ?? NO_TERM);
}
