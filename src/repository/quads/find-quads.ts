import type { Deadline } from '../../base/deadline.js';
import { type GraphName, type NamedNode, type Quad, quad, type Resource, type Term } from '../../rdf/terms.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../../store/quads/quad-orders.js';
import type { IdPattern } from '../../store/quads/quad-set.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { QuadPattern } from './given-quads.js';

export async function* findQuads(pattern: QuadPattern, snapshot: Snapshot, deadline: Deadline): AsyncGenerator<Quad[]> {
  deadline.check();
  const ids = await idPatternOf(pattern, snapshot);
  if (!ids) return;
  for await (const rows of snapshot.quads.match(ids)) {
    await deadline.pause();
    yield await withTerms(rows, snapshot, { keepsGraphs: true });
  }
}

export async function countQuads(pattern: QuadPattern, snapshot: Snapshot, deadline: Deadline): Promise<number> {
  deadline.check();
  const ids = await idPatternOf(pattern, snapshot);
  return ids ? snapshot.quads.count(ids, deadline) : 0;
}

/** Nothing if no quad can match. */
export async function idPatternOf(pattern: QuadPattern, snapshot: Snapshot): Promise<IdPattern | undefined> {
  const ids: (number | undefined)[] = [];
  for (const [position, term] of pattern.entries()) {
    if (!term) continue;
    const isDefaultGraph = term.termType === 'DefaultGraph';
    ids[position] = isDefaultGraph ? NO_TERM : (await snapshot.idsOf([term]))[0];
    if (ids[position] === NO_TERM && !(isDefaultGraph && position === GRAPH)) return undefined;
  }
  const [subject, predicate, object, graph] = ids;
  return { subject, predicate, object, graph };
}

export async function withTerms(
  { size, columns }: QuadRows,
  { dictionary }: Snapshot,
  { keepsGraphs }: { keepsGraphs: boolean },
): Promise<Quad[]> {
  const subjects = (await dictionary.termsOf(columns[SUBJECT])) as Resource[];
  const predicates = (await dictionary.termsOf(columns[PREDICATE])) as NamedNode[];
  const objects = (await dictionary.termsOf(columns[OBJECT])) as Term[];
  const graphs = (keepsGraphs ? await dictionary.termsOf(columns[GRAPH]) : []) as (GraphName | undefined)[];
  return Array.from({ length: size }, (_, row) => quad(subjects[row], predicates[row], objects[row], graphs[row]));
}
