/** Fills the templates of CONSTRUCT, INSERT and DELETE. */
import { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import { type BlankNode, DEFAULT_GRAPH, type DefaultGraph, type Quad, quad, type Term } from '../../rdf/terms.js';
import { positionsWhere } from '../../storage/rows/rows.js';
import type { PatternTerm, QuadPattern } from '../algebra/algebra.js';
import { termsOfTriple, variablesAmong } from '../algebra/variables.js';
import { type Batch, type Batches, columnOf, gatherBatch, splitBatch } from '../batch.js';
import type { QueryContext } from '../extension.js';
import type { QueryTerms } from '../query-terms.js';
import { ROWS_PER_SAMPLE, rowsPerPiece } from './piece-size.js';

export class Template {
  readonly variables: readonly string[];
  readonly #blankNodes = new BlankNodeScope();

  constructor(readonly patterns: readonly QuadPattern[]) {
    this.variables = variablesAmong(
      patterns.flatMap((pattern) => [...termsOfTriple(pattern), ...(pattern.graph ? [pattern.graph] : [])]),
    );
  }

  /** Cuts the solutions into batches that are quick to fill, however large the template or their terms are. */
  async *pieces(solutions: Batches, { terms, deadline }: QueryContext): AsyncGenerator<Batch> {
    const slots = this.patterns.flatMap(termsOfTriple);
    for await (const batch of solutions) {
      const sample = sampleOf(batch);
      const columns = new Map<string, (Term | undefined)[]>();
      for (const name of this.variables) columns.set(name, await terms.termsOf(columnOf(sample, name)));
      const cells = slots.map((slot) => (slot.termType === 'Variable' ? (columns.get(slot.value) ?? []) : [slot]));
      for (const piece of splitBatch(batch, rowsPerPiece(cells, 1))) {
        yield piece;
        await deadline.pause();
      }
    }
  }

  /** Each solution gets blank nodes of its own. A quad with an unbound or misplaced term is left out. */
  async fill(batch: Batch, terms: QueryTerms, isWanted?: (pattern: number, row: number) => boolean): Promise<Quad[]> {
    const columns = new Map<string, (Term | undefined)[]>();
    for (const name of this.variables) columns.set(name, await terms.termsOf(columnOf(batch, name)));

    const freshNodes = new Map<string, BlankNode[]>();
    const columnFor = (term: PatternTerm): readonly (Term | undefined)[] => {
      if (term.termType === 'Variable') return columns.get(term.value) ?? [];
      if (term.termType !== 'BlankNode') return new Array<Term>(batch.size).fill(term);
      const nodes = freshNodes.get(term.value) ?? Array.from({ length: batch.size }, () => this.#blankNodes.fresh());
      freshNodes.set(term.value, nodes);
      return nodes;
    };
    const sources = this.patterns.map(({ subject, predicate, object, graph }) => ({
      subjects: columnFor(subject),
      predicates: columnFor(predicate),
      objects: columnFor(object),
      graphs: graph && columnFor(graph),
    }));

    const quads: Quad[] = [];
    for (let row = 0; row < batch.size; row++) {
      for (let pattern = 0; pattern < sources.length; pattern++) {
        if (isWanted?.(pattern, row) === false) continue;
        const { subjects, predicates, objects, graphs } = sources[pattern];
        const filled = legalQuad(subjects[row], predicates[row], objects[row], graphs ? graphs[row] : DEFAULT_GRAPH);
        if (filled) quads.push(filled);
      }
    }
    return quads;
  }
}

/** Fills a template that has no variables. */
export function* groundQuads(patterns: readonly QuadPattern[]): Generator<Quad> {
  const [freshNodes, scope] = [new Map<string, BlankNode>(), new BlankNodeScope()];
  const valueOf = (term: PatternTerm) => {
    if (term.termType === 'Variable') return undefined;
    return term.termType === 'BlankNode' ? freshNode(term.value, freshNodes, scope) : term;
  };
  for (const { subject, predicate, object, graph } of patterns) {
    const filled = legalQuad(
      valueOf(subject),
      valueOf(predicate),
      valueOf(object),
      graph ? valueOf(graph) : DEFAULT_GRAPH,
    );
    if (filled) yield filled;
  }
}

function sampleOf(batch: Batch): Batch {
  return gatherBatch(
    batch,
    positionsWhere(batch.size, (row) => row % ROWS_PER_SAMPLE === 0),
  );
}

function freshNode(label: string, known: Map<string, BlankNode>, scope: BlankNodeScope): BlankNode {
  const node = known.get(label) ?? scope.fresh();
  known.set(label, node);
  return node;
}

function legalQuad(subject?: Term, predicate?: Term, object?: Term, graph?: Term | DefaultGraph): Quad | undefined {
  if (!subject || !object || !graph || predicate?.termType !== 'NamedNode') return undefined;
  if (subject.termType === 'Literal' || graph.termType === 'Literal') return undefined;
  return quad(subject, predicate, object, graph);
}
