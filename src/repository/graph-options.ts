import type * as RdfJs from '@rdfjs/types';
import { UsageError } from '../base/errors.js';
import { excerpt, FORBIDDEN_IN_IRI, forbiddenInIri } from '../formats/problems.js';
import { type NamedNode, namedNode } from '../rdf/terms.js';

export interface GraphOptions {
  /** Without it, the whole dataset. A string other than `default` is an IRI. */
  readonly graph?: RdfJs.NamedNode | RdfJs.DefaultGraph | string;
}

/** Nothing stands for the whole dataset. */
export type ChosenGraph = NamedNode | 'default' | undefined;

export function chosenGraph({ graph }: GraphOptions): ChosenGraph {
  if (graph === undefined || graph === 'default') return graph;
  if (typeof graph === 'string') return graphNamed(graph);
  if (graph?.termType === 'DefaultGraph') return 'default';
  if (graph?.termType === 'NamedNode' && typeof graph.value === 'string') return namedNode(graph.value);
  throw new UsageError('the option "graph" must be an IRI or the default graph');
}

export function graphNamed(iri: string): NamedNode {
  if (iri === '') throw new UsageError('the name of the graph is empty');
  const forbidden = FORBIDDEN_IN_IRI.exec(iri)?.[0];
  if (forbidden === undefined) return namedNode(iri);
  const problem = /^<.*>$/.test(iri) ? 'write the IRI without < and >' : forbiddenInIri(forbidden);
  throw new UsageError(`${excerpt(iri)} cannot name a graph: ${problem}`);
}
