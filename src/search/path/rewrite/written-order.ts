/** Lists are paired by position, but a join may reorder its rows. So the VALUES that it starts from are numbered. */
import { integerLiteral, numberOf } from '../../../rdf/xsd/literals.js';
import type { Pattern } from '../../../sparql/algebra/algebra.js';
import { hiddenVariable } from '../../../sparql/algebra/variables.js';
import { type Batch, gatherBatch } from '../../../sparql/batch.js';
import type { QueryTerms } from '../../../sparql/query-terms.js';
import { rowsOf } from '../../../storage/rows/rows.js';
import { sortedPositions } from '../../../storage/rows/sort-rows.js';

const ROW_NUMBER = hiddenVariable('row of a path search side');

/** The pattern, with the rows of its first VALUES numbered. */
export function keepWrittenOrder(pattern: Pattern): Pattern {
  switch (pattern.kind) {
    case 'values': {
      const rows = pattern.rows.map((row, position) => [...row, integerLiteral(position)]);
      return { ...pattern, variables: [...pattern.variables, ROW_NUMBER], rows };
    }
    case 'join': {
      const numbered = pattern.inputs.map(keepWrittenOrder);
      const first = numbered.findIndex((input, position) => input !== pattern.inputs[position]);
      return first === -1 ? pattern : { ...pattern, inputs: pattern.inputs.with(first, numbered[first]) };
    }
    case 'filter':
    case 'extend': {
      const input = keepWrittenOrder(pattern.input);
      return input === pattern.input ? pattern : { ...pattern, input };
    }
    case 'leftJoin':
    case 'minus': {
      const left = keepWrittenOrder(pattern.left);
      return left === pattern.left ? pattern : { ...pattern, left };
    }
    default:
      return pattern;
  }
}

export async function inWrittenOrder(solutions: Batch, terms: QueryTerms): Promise<Batch> {
  const ids = solutions.columns.get(ROW_NUMBER);
  if (!ids) return solutions;
  const numbers = Uint32Array.from(await terms.termsOf(ids), (term) => numberOf(term) ?? 0);
  return gatherBatch(solutions, sortedPositions({ keyColumns: 1 }, rowsOf([numbers])));
}
