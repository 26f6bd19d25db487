/** Whether a query could read the description. One that could not runs on the store as it is, and pays nothing. */
import { type NamedNode, variable } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { DatasetClause, Pattern, PatternTerm, PropertyPath, Query } from '../../sparql/algebra/algebra.js';
import { childrenOf } from '../../sparql/algebra/traverse.js';
import { NAMESPACES, SH, VOID_GRAPH, VOID_PATH } from './vocabulary.js';

const OWN_NAMESPACES = [NAMESPACES.void, NAMESPACES['void-ext'], NAMESPACES.sd];
/** The rest of SHACL is left to the data. */
const SHACL_PREDICATES: readonly string[] = Object.values(SH);

const ANY_TERM = variable('any');

export interface DescriptionUse {
  /** The names after GRAPH that look like a description's. */
  readonly graphs: readonly NamedNode[];
  /** The subjects of those patterns in the default graph that a statement of the description could match. */
  readonly subjects: readonly PatternTerm[];
}

const uses = new WeakMap<Query, DescriptionUse>();

export function descriptionUse(query: Query): DescriptionUse {
  let use = uses.get(query);
  if (!use) uses.set(query, (use = findUse(query)));
  return use;
}

export function descriptionGraphsIn({ defaultGraphs, namedGraphs }: DatasetClause): NamedNode[] {
  return [...defaultGraphs, ...namedGraphs].filter(looksLikeDescription);
}

function looksLikeDescription({ value }: NamedNode): boolean {
  return value === VOID_GRAPH || value.endsWith(VOID_PATH);
}

function findUse(query: Query): DescriptionUse {
  const graphs: NamedNode[] = [];
  const subjects: PatternTerm[] = [];
  const visit = (pattern: Pattern, isInDefault: boolean) => {
    if (pattern.kind === 'graph' && pattern.name.termType === 'NamedNode' && looksLikeDescription(pattern.name)) {
      graphs.push(pattern.name);
    } else if (pattern.kind === 'bgp' && isInDefault) {
      for (const { subject, predicate, object } of pattern.triples) {
        if (predicate.termType === 'Variable' || couldMatch(predicate, object)) subjects.push(subject);
      }
    } else if (pattern.kind === 'path' && isInDefault) {
      const { subject, path, object } = pattern;
      // A path of no steps between two variables gives every node of the graph.
      const isOpen = subject.termType === 'Variable' && object.termType === 'Variable';
      if (couldStep(path) || (isOpen && mayBeEmpty(path))) subjects.push(ANY_TERM);
    }
    const children = pattern.kind === 'service' ? [pattern.input] : childrenOf(pattern);
    for (const child of children) visit(child, isInDefault && pattern.kind !== 'graph');
  };
  visit(query.pattern, true);
  if (query.form !== 'describe') return { graphs, subjects };
  return { graphs, subjects: subjects.concat(query.resources === '*' ? [ANY_TERM] : query.resources) };
}

function couldMatch({ value }: NamedNode, object: PatternTerm): boolean {
  if (value === RDF.type) return object.termType === 'Variable' || isOwn(object.value);
  return isOwn(value) || SHACL_PREDICATES.includes(value);
}

function isOwn(iri: string): boolean {
  return OWN_NAMESPACES.some((namespace) => iri.startsWith(namespace));
}

function couldStep(path: PropertyPath): boolean {
  if (path.kind === 'link') return couldMatch(path.predicate, ANY_TERM);
  if (path.kind === 'negated') return true;
  return 'paths' in path ? path.paths.some(couldStep) : couldStep(path.path);
}

/** Or any part of it, which errs on the safe side. */
function mayBeEmpty(path: PropertyPath): boolean {
  if (path.kind === 'zeroOrOne' || path.kind === 'zeroOrMore') return true;
  if ('paths' in path) return path.paths.some(mayBeEmpty);
  return 'path' in path && mayBeEmpty(path.path);
}
