/** A library's function, such as a test on geometries, costs more than a few look-ups that may spare it some rows. */
import { subexpressions } from '../../algebra/traverse.js';
import { joinedRows, UNIT_FLOW } from '../flow.js';
import type { TripleOperand } from '../patterns/plan-triple.js';
import { variablesOfMatch } from '../plan.js';
import type { PendingFilter, Planning } from '../scope.js';

/** How many look-ups such a filter may wait for. */
export const MOST_LOOKUPS_AWAITED = 4;
/** The rows that they may make of each row, all together. */
const MOST_GROWTH = 1.5;

export function isCostly({ context }: Planning, { condition }: PendingFilter): boolean {
  return subexpressions(condition).some((node) => node.kind === 'call' && context.libraryFunctions?.has(node.iri));
}

/** Whether these look-ups, in order, come to one that can only drop rows, and add hardly any before it. */
export function leadToCheck(lookups: readonly TripleOperand[], isBound: (variable: string) => boolean): boolean {
  const added = new Set<string>();
  let growth = 1;
  for (const { match, estimate } of lookups) {
    const variables = variablesOfMatch(match);
    const known = variables.filter((name) => isBound(name) || added.has(name));
    if (known.length === variables.length) return true;
    growth *= joinedRows(UNIT_FLOW, estimate, known);
    if (growth > MOST_GROWTH) return false;
    for (const name of variables) added.add(name);
  }
  return false;
}
