/** What of the store can decide a query's answer. Where that is not known, it errs towards more. */
import { readsGraphNames } from '../../model/routing/query-shape.js';
import { DEFAULT_GRAPH, type GraphName, type Term } from '../../rdf/terms.js';
import type { Pattern, PatternOf, PatternTerm, PropertyPath } from '../../sparql/algebra/algebra.js';
import { childrenOf } from '../../sparql/algebra/traverse.js';
import type { QueryProbe } from '../reads/query.js';
import type { ChangePattern } from './matching-changes.js';

export const ANY_QUAD: ChangePattern = {};
/** Each changed quad may be compared with all of them. */
const MOST_PATTERNS = 1000;

/** Undefined stands for any graph. */
type Graphs = readonly (GraphName | undefined)[];

export interface QueryReads {
  readonly patterns: readonly ChangePattern[];
  /** The sections of indexes. */
  readonly sections: readonly string[];
}

/** @param described The subjects and objects in the answer to a DESCRIBE. */
export function readsOf(probe: QueryProbe, described: readonly Term[]): QueryReads {
  const { query, view } = probe;
  if (!query || !view || view.mayReadDescription) return { patterns: [ANY_QUAD], sections: [] };
  const { evaluation } = view;
  const dataset = evaluation.dataset ?? query.dataset;
  const defaultGraphs = dataset?.defaultGraphs ?? [evaluation.unionDefaultGraph ? undefined : DEFAULT_GRAPH];
  const patterns: ChangePattern[] = [];
  const sections: string[] = [];
  const add = (triples: readonly ChangePattern[], graphs: Graphs) => {
    for (const triple of triples) for (const graph of graphs) patterns.push({ ...triple, graph });
  };

  const visit = (pattern: Pattern, outer: Graphs) => {
    const graphs = pattern.kind === 'graph' ? [constantOf(pattern.name)] : outer;
    add(triplesReadBy(pattern), graphs);
    if (pattern.kind === 'service') patterns.push(ANY_QUAD);
    if (pattern.kind === 'custom') {
      const { readsOnly } = pattern.operator;
      if (readsOnly) sections.push(...readsOnly);
      else patterns.push(ANY_QUAD);
    }
    const children = pattern.kind === 'custom' ? (pattern.operator.children ?? []) : childrenOf(pattern);
    for (const child of children) visit(child, graphs);
  };
  if (probe.rewritten) visit(probe.rewritten, defaultGraphs);
  else patterns.push(ANY_QUAD);

  if (query.form === 'describe') {
    // A resource that a variable stands for may have no triple yet, and so be missing from the answer.
    const resources = query.resources === '*' ? [undefined] : query.resources.map(constantOf);
    const blankNodes = described.filter(({ termType }) => termType === 'BlankNode');
    const triples = [...resources, ...blankNodes].map((subject) => ({ subject }));
    add(triples, defaultGraphs);
  }
  return { patterns: patterns.length > MOST_PATTERNS ? [ANY_QUAD] : patterns, sections };
}

/** By the pattern itself, without its children. */
function triplesReadBy(pattern: Pattern): ChangePattern[] {
  if (pattern.kind === 'path') return triplesOnPath(pattern);
  if (pattern.kind !== 'bgp') return readsGraphNames(pattern) ? [ANY_QUAD] : [];
  return pattern.triples.map(({ subject, predicate, object }) => ({
    subject: constantOf(subject),
    predicate: constantOf(predicate),
    object: constantOf(object),
  }));
}

/** No steps from a constant give that constant. From a variable, they give every node of the graph. */
function triplesOnPath({ subject, path, object }: PatternOf<'path'>): ChangePattern[] {
  const hasConstantEnd = (constantOf(subject) ?? constantOf(object)) !== undefined;
  const mayBeEmpty = path.kind === 'zeroOrMore' || path.kind === 'zeroOrOne';
  return stepsOf(hasConstantEnd && mayBeEmpty ? path.path : path);
}

function stepsOf(path: PropertyPath): ChangePattern[] {
  switch (path.kind) {
    case 'link':
      return [{ predicate: path.predicate }];
    case 'inverse':
    case 'oneOrMore':
      return stepsOf(path.path);
    case 'sequence':
    case 'alternative':
      return path.paths.flatMap(stepsOf);
    case 'zeroOrOne':
    case 'zeroOrMore':
    case 'negated':
      return [ANY_QUAD];
    default:
      return path satisfies never;
  }
}

function constantOf<Part extends PatternTerm>(term: Part): (Part & Term) | undefined {
  return term.termType === 'Variable' ? undefined : (term as Part & Term);
}
