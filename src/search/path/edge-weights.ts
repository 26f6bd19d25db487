/** The numbers that `pathSearch:weight` gives the edges. Each distinct term is read and checked once. */
import { QueryError } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { termToTurtle } from '../../formats/term-syntax.js';
import type { Term } from '../../rdf/terms.js';
import { addNumbers, type Numeric } from '../../rdf/xsd/numeric.js';
import { numericOf } from '../../rdf/xsd/value.js';
import { type Batches, columnOf } from '../../sparql/batch.js';
import type { QueryTerms } from '../../sparql/query-terms.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import type { Path, Weights } from './algorithms/algorithm.js';
import { roundWeight } from './algorithms/by-cost/costs.js';
import { type Edges, FIRST_PROPERTY, OTHER_END } from './edges/edge-graph.js';
import type { PathParameters } from './path-parameters.js';

interface Weight {
  readonly exact: Numeric;
  /** What searches compare. */
  readonly rounded: number;
}

export class EdgeWeights implements Weights {
  readonly #values = new Map<number, Weight>();
  readonly #column: number;

  constructor(
    private readonly variable: string,
    private readonly parameters: PathParameters,
    private readonly terms: QueryTerms,
  ) {
    this.#column = FIRST_PROPERTY + parameters.edgeProperties.indexOf(variable);
  }

  of(edges: Edges): MaybePromise<Float64Array> {
    const ids = edges.columns[this.#column];
    const weights = new Float64Array(edges.size);
    for (let row = 0; row < edges.size; row++) {
      const value = this.#values.get(ids[row]);
      if (!value) return this.#learn(ids, edges.columns[OTHER_END]).then(() => this.of(edges));
      weights[row] = value.rounded;
    }
    return weights;
  }

  /** Added as SPARQL's `+` would, so integers and decimals stay exact. */
  async totalsOf(paths: readonly Path[]): Promise<Numeric[]> {
    const ids = paths.map(({ steps }) => steps.map(({ edges, row }) => edges.columns[this.#column][row]));
    const nodes = paths.flatMap(({ steps }) => steps.map((step) => step.end));
    await this.#learn(ids.flat(), nodes);
    const add = (sum: Numeric, weight: Numeric) => addNumbers(sum, weight) as Numeric;
    return ids.map((ofPath) => ofPath.map((id) => (this.#values.get(id) as Weight).exact).reduce(add));
  }

  /** Checks an edge pattern's solutions as they pass: a negative edge that no search reads could still be a short cut. */
  async *checking(solutions: Batches): Batches {
    for await (const batch of solutions) {
      const [starts, ends] = [columnOf(batch, this.parameters.start), columnOf(batch, this.parameters.end)];
      const isEdge = (_: number, row: number) => starts[row] !== NO_TERM && ends[row] !== NO_TERM;
      await this.#learn(columnOf(batch, this.variable).filter(isEdge), ends.filter(isEdge));
      yield batch;
    }
  }

  /** `nodes` has an end of each edge, to say where a bad weight is. */
  async #learn(ids: ArrayLike<number>, nodes: ArrayLike<number>): Promise<void> {
    const unknown = new Map<number, number>();
    for (let row = 0; row < ids.length; row++) {
      if (!this.#values.has(ids[row])) unknown.set(ids[row], nodes[row]);
    }
    const terms = await this.terms.termsOf(Uint32Array.from(unknown.keys()));
    for (const [position, [id, node]] of [...unknown].entries()) {
      const value = numericOf(terms[position]);
      if (!value || !Number.isFinite(value.number) || value.number < 0) throw await this.#fault(terms[position], node);
      this.#values.set(id, { exact: value, rounded: roundWeight(value.number) });
    }
  }

  async #fault(weight: Term | undefined, node: number): Promise<QueryError> {
    const describe = (term: Term | undefined) => (term ? termToTurtle(term) : 'unbound');
    const [place] = await this.terms.termsOf(Uint32Array.of(node));
    return new QueryError(
      `pathSearch:weight ?${this.variable} must be a finite number that is not negative, ` +
        `but is ${describe(weight)} on an edge at ${describe(place)}`,
    );
  }
}
