/** CONSTRUCT (SPARQL 1.1 §16.2). The result is a graph, so each triple comes once. */
import type { Quad } from '../../rdf/terms.js';
import { allPositions } from '../../storage/rows/rows.js';
import type { PatternTerm, TriplePattern } from '../algebra/algebra.js';
import { termsOfTriple } from '../algebra/variables.js';
import { type Batch, columnOf } from '../batch.js';
import type { QueryContext } from '../extension.js';
import { KeyTable } from '../operators/tables/key-table.js';
import type { QueryTerms } from '../query-terms.js';
import { Template } from './template.js';

export async function* construct(
  triples: readonly TriplePattern[],
  solutions: AsyncIterable<Batch>,
  context: QueryContext,
): AsyncGenerator<Quad[]> {
  const { terms, memory, deadline } = context;
  const template = new Template(triples);
  const seen = new KeyTable(3, { held: memory.hold('the triples that CONSTRUCT must not repeat'), deadline });
  for await (const batch of template.pieces(solutions, context)) {
    // A triple with a new blank node can repeat only within its solution, so it need not be remembered for long.
    const seenInSolution = new KeyTable(4);
    const isNew: Uint8Array[] = [];
    for (const triple of triples.map(termsOfTriple)) {
      const columns: Uint32Array[] = [];
      for (const term of triple) columns.push(await idsOf(term, batch, terms));
      const fresh = triple.some(({ termType }) => termType === 'BlankNode')
        ? seenInSolution.addNew([...columns, allPositions(batch.size)], batch.size)
        : seen.addNew(columns, batch.size);
      isNew.push(flagsAt(fresh, batch.size));
    }
    yield await template.fill(batch, terms, (pattern, row) => isNew[pattern][row] === 1);
  }
}

async function idsOf(term: PatternTerm, batch: Batch, terms: QueryTerms): Promise<Uint32Array> {
  if (term.termType === 'Variable') return columnOf(batch, term.value);
  const id =
    term.termType === 'BlankNode' ? terms.idOfIdentity(`template ${term.value}`, term) : await terms.idOf(term);
  return new Uint32Array(batch.size).fill(id);
}

function flagsAt(positions: Uint32Array, size: number): Uint8Array {
  const flags = new Uint8Array(size);
  for (let index = 0; index < positions.length; index++) flags[positions[index]] = 1;
  return flags;
}
