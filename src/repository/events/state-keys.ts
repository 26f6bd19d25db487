import { termKey } from '../../rdf/term-key.js';
import type { Quad, Term } from '../../rdf/terms.js';
import { BYTES_PER_CHARACTER, bytesOfTerms, type Holding } from '../../sparql/memory-budget.js';

/** A key for each row or quad of an observed state. It charges for them and for the state. */
export class StateKeys {
  readonly list: string[] = [];

  constructor(private readonly held: Holding) {}

  addRow(terms: readonly (Term | undefined)[]): void {
    const key = JSON.stringify(terms.map((term) => term && termKey(term)));
    this.held.add(bytesOfTerms(terms) + BYTES_PER_CHARACTER * key.length);
    this.list.push(key);
  }

  addQuad({ subject, predicate, object, graph }: Quad): void {
    this.addRow([subject, predicate, object, graph.termType === 'DefaultGraph' ? undefined : graph]);
  }
}
