/** Finds the groupings that the row counts of a tree can answer. */
import { GSPO, knownPrefixLength, TRIPLE_ORDERS } from '../../../store/quads/quad-orders.js';
import type { QuadSet } from '../../../store/quads/quad-set.js';
import { NO_TERM } from '../../../store/terms/dictionary.js';
import type { Aggregate, PatternOf } from '../../algebra/algebra.js';
import { type Operation, type Plan, type QuadMatch, variablesOfMatch } from '../plan.js';

/** The one step that does the work of `input` and the grouping, if that only counts the matches of one pattern. */
export function tallyOf({ keys, aggregates }: PatternOf<'group'>, input: Plan, quads: QuadSet): Operation | undefined {
  const [scan] = input;
  if (input.length !== 1 || scan.kind !== 'seek' || keys.length > 1) return undefined;
  const { match } = scan;
  const variables = variablesOfMatch(match);
  const countsRows = ({ name, distinct, argument }: Aggregate) =>
    name === 'count' && !distinct && (!argument || (argument.kind === 'variable' && variables.includes(argument.name)));
  const source = rowsOfMatch(match, quads);
  if (!source || !aggregates.every(countsRows)) return undefined;

  const { slots, orders } = source;
  const constantCount = slots.filter((slot) => typeof slot === 'number').length;
  const repeatsVariable = constantCount + variables.length < slots.length;
  const key = keys.at(0);
  const order = orders.find(
    (candidate) =>
      knownPrefixLength(candidate, (position) => typeof slots[position] === 'number') === constantCount &&
      (key === undefined || slots[candidate.positions[constantCount]] === key),
  );
  if (!order || repeatsVariable) return undefined;
  const constants = order.positions.slice(0, constantCount).map((position) => Number(slots[position]));
  return { kind: 'tally', match, order, constants, key, totals: aggregates.map(({ variable }) => variable) };
}

/** The orders that hold only quads of the pattern's graphs, or can be narrowed to them. */
function rowsOfMatch({ slots, graphs }: QuadMatch, quads: QuadSet) {
  if (graphs.kind === 'variable')
    return graphs.among ? undefined : { slots: [...slots, graphs.variable], orders: [GSPO] };
  if (graphs.kind === 'some' && graphs.graphs.length !== 1) return undefined;
  const graph = graphs.kind === 'some' ? graphs.graphs[0] : NO_TERM;
  if (graph !== NO_TERM) return { slots: [...slots, graph], orders: [GSPO] };
  return quads.namedSize === 0 ? { slots, orders: TRIPLE_ORDERS } : undefined;
}
