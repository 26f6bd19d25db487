import type { PatternTerm, QuadPattern } from '../../sparql/algebra/algebra.js';
import { type Batch, UNIT_BATCH } from '../../sparql/batch.js';
import { filterRows, rowsOf } from '../../storage/rows/rows.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';
import { GRAPH, type QuadRows } from '../../store/quads/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';

/** The distinct solutions of one quad pattern over these quads alone. Without a graph it matches in all. */
export async function matchTrigger(trigger: QuadPattern, quads: QuadRows, snapshot: Snapshot): Promise<Batch> {
  const terms: PatternTerm[] = [trigger.subject, trigger.predicate, trigger.object];
  let matches = quads;
  if (trigger.graph) {
    terms.push(trigger.graph);
    matches = filterRows(quads, (row) => quads.columns[GRAPH][row] !== NO_TERM);
  }

  const positions = new Map<string, number>();
  for (const [position, term] of terms.entries()) {
    const column = matches.columns[position];
    if (term.termType === 'Variable') {
      const firstColumn = matches.columns[positions.get(term.value) ?? position];
      if (positions.has(term.value)) matches = filterRows(matches, (row) => column[row] === firstColumn[row]);
      else positions.set(term.value, position);
    } else if (matches.size > 0) {
      const [id] = await snapshot.idsOf([term]);
      matches = filterRows(matches, (row) => column[row] === id);
    }
  }
  const columns = Array.from(positions, ([name, position]) => [name, matches.columns[position]] as const);
  return distinctSolutions({ size: matches.size, columns: new Map(columns) });
}

export function distinctSolutions(batch: Batch): Batch {
  if (batch.size === 0) return batch;
  if (batch.columns.size === 0) return UNIT_BATCH;
  const { size, columns } = sortUnique({ keyColumns: batch.columns.size }, rowsOf([...batch.columns.values()]));
  return { size, columns: new Map([...batch.columns.keys()].map((name, position) => [name, columns[position]])) };
}
