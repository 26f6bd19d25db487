/**
 * An average says little about one value: a class may have three members or a million. So where a pattern leaves a
 * variable only a few values, the other patterns with that variable are counted for some of those very values.
 */
import { START } from '../../../storage/rows/key-order.js';
import { PREDICATE } from '../../../store/quads/quad-orders.js';
import type { QuadSet } from '../../../store/quads/quad-set.js';
import type { TripleOperand } from '../patterns/plan-triple.js';
import type { Slot } from '../plan.js';
import { rangeOf } from './statistics.js';

const MOST_VALUES = 32;
const SAMPLES = 4;
/** Where nearly every match has a value of its own, no value has many. */
const LEAST_MATCHES_PER_VALUE = 1.05;

/** The operand, with the number of values that would give it on average what the known values really have. */
export async function withKnownValues(
  quads: QuadSet,
  operand: TripleOperand,
  sources: ReadonlyMap<Slot, TripleOperand>,
): Promise<TripleOperand> {
  const { match, estimate } = operand;
  let { distinct } = estimate;
  for (const [position, variable] of match.slots.entries()) {
    const source = sources.get(variable);
    if (!source || typeof variable !== 'string' || position === PREDICATE) continue;
    if (estimate.rows < LEAST_MATCHES_PER_VALUE * (distinct.get(variable) ?? Infinity)) continue;
    const values = await someValuesOf(quads, source);
    let matches = 0;
    for (const value of values) {
      const { tree, prefix } = rangeOf(quads, match.slots.with(position, value));
      matches += await tree.count(prefix);
    }
    distinct = new Map(distinct).set(variable, (estimate.rowsInAnyGraph * values.length) / Math.max(1, matches));
  }
  return { match, estimate: { ...estimate, distinct } };
}

/** For each variable that has few values, the pattern that says so. */
export function sourcesOfFewValues(operands: readonly TripleOperand[]): Map<Slot, TripleOperand> {
  const sources = new Map<Slot, TripleOperand>();
  for (const operand of operands) {
    const variables = operand.match.slots.filter((slot) => typeof slot === 'string');
    const rows = operand.estimate.rowsInAnyGraph;
    const fewest = sources.get(variables[0])?.estimate.rowsInAnyGraph ?? MOST_VALUES;
    if (variables.length === 1 && rows > 0 && rows <= fewest) sources.set(variables[0], operand);
  }
  return sources;
}

async function someValuesOf(quads: QuadSet, { match, estimate }: TripleOperand): Promise<number[]> {
  const { tree, prefix } = rangeOf(quads, match.slots);
  const firstRank = await tree.rank(prefix, START);
  const count = Math.min(SAMPLES, estimate.rowsInAnyGraph);
  const values: number[] = [];
  for (let sample = 0; sample < count; sample++) {
    const { rows, index } = await tree.locate(firstRank + Math.floor((sample * estimate.rowsInAnyGraph) / count));
    values.push(rows.columns[prefix.ids.length][index]);
  }
  return values;
}
