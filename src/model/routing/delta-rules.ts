/** A solution that came or went has a changed quad behind one of its triple patterns. There is one rule for each. */
import type { Pattern, PatternTerm, QuadPattern } from '../../sparql/algebra/algebra.js';
import { type Batch, UNIT_BATCH } from '../../sparql/batch.js';
import { filterRows, rowsOf } from '../../storage/rows.js';
import { sortUnique } from '../../storage/sort-rows.js';
import { NO_TERM } from '../../store/dictionary.js';
import { GRAPH, type QuadRows } from '../../store/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';

export interface DeltaRule {
  readonly trigger: QuadPattern;
  /** The whole pattern, with each UNION around the trigger cut down to the trigger's branch. */
  readonly pattern: Pattern;
}

/** Only for the shapes that `isIncremental` accepts. */
export function deltaRules(pattern: Pattern, graph?: QuadPattern['graph']): DeltaRule[] {
  const within = (child: Pattern, enclose: (narrowed: Pattern) => Pattern, childGraph = graph) =>
    deltaRules(child, childGraph).map((rule) => ({ ...rule, pattern: enclose(rule.pattern) }));

  switch (pattern.kind) {
    case 'bgp':
      return pattern.triples.map((triple) => ({ trigger: { ...triple, graph }, pattern }));
    case 'union':
      return pattern.inputs.flatMap((input) => deltaRules(input, graph));
    case 'join':
      return pattern.inputs.flatMap((input, position) =>
        within(input, (narrowed) => ({ ...pattern, inputs: pattern.inputs.with(position, narrowed) })),
      );
    case 'filter':
    case 'extend':
      return within(pattern.input, (input) => ({ ...pattern, input }));
    case 'graph':
      return within(pattern.input, (input) => ({ ...pattern, input }), pattern.name);
    default:
      return [];
  }
}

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
