/** Reads and checks the triples of one `search:matches`. */
import { QueryError } from '../../../../base/errors.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import type { Literal, Variable } from '../../../../rdf/terms.js';
import { RDF, vocabulary } from '../../../../rdf/vocabulary.js';
import { numberOf } from '../../../../rdf/xsd/literals.js';
import type { PatternTerm, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { isHiddenVariable, unique, variablesAmong } from '../../../../sparql/algebra/variables.js';
import { ParameterNode } from '../../../arguments/parameter-node.js';
import { hasPredicate, isIri, showTerm } from '../../../arguments/pattern-terms.js';
import { isQuerySyntax, type QuerySyntax } from '../../query/query-syntaxes.js';
import type { SNIPPET_FORMATS } from '../snippet.js';

export const SEARCH_FORM = vocabulary(BUILT_IN_PREFIXES.search, ['matches', 'query', 'LuceneQuery']);

/** A search has one of these, or several in the multi-query form. */
export interface SubQuery {
  readonly text: Literal | Variable;
  /** The IRI of the one predicate to search. */
  readonly field?: string;
  readonly propertyVariable?: string;
  readonly snippetVariable?: string;
  readonly boost: number;
  /** Lucene's unless given. */
  readonly syntax?: QuerySyntax;
}

export interface Search {
  readonly subject: PatternTerm;
  readonly queries: readonly SubQuery[];
  readonly scoreVariable?: string;
  readonly indexId?: string;
  readonly limit?: number;
  readonly snippetFormat?: keyof typeof SNIPPET_FORMATS;
  /** Those that describe the search, and so are not matched against the data. */
  readonly triples: readonly TriplePattern[];
}

export function readSearch({ subject, object }: TriplePattern, group: readonly TriplePattern[]): Search {
  if (subject.termType === 'Literal') {
    throw new QueryError(`the subject of search:matches cannot be the literal ${showTerm(subject)}`);
  }
  const nodeOf = (term: PatternTerm) =>
    new ParameterNode(
      'search',
      group.filter((triple) => triple.subject.equals(term)),
    );
  const node = nodeOf(object);
  if (object.termType !== 'Variable') throw node.wrongValue('matches', '[ search:query … ] or a variable', object);

  const subNodes = subQueryNodes(node, nodeOf);
  const search = {
    subject,
    queries: subNodes.length === 0 ? [readSubQuery(node, 1)] : readSubQueries(subNodes, readSyntax(node)),
    scoreVariable: node.variable('score'),
    indexId: node.iri('indexid'),
    limit: readLimit(node),
    snippetFormat: readSnippetFormat(node),
  };
  const triples = [node, ...subNodes].flatMap((part) => [...part.used, ...part.triples.filter(isTypeDeclaration)]);
  return { ...search, triples };
}

/** The variables that give the search its texts. */
export function textVariables({ queries }: Search): string[] {
  return variablesAmong(queries.map(({ text }) => text));
}

export function variablesOfSearch(search: Search): string[] {
  const names = [
    ...variablesAmong([search.subject]),
    ...textVariables(search),
    ...search.queries.map(({ propertyVariable }) => propertyVariable),
    search.scoreVariable,
    ...search.queries.map(({ snippetVariable }) => snippetVariable),
  ];
  return unique(names.filter((name) => name !== undefined));
}

/** None, unless this is the multi-query form. */
function subQueryNodes(node: ParameterNode, nodeOf: (term: PatternTerm) => ParameterNode): ParameterNode[] {
  const values = node.all('query');
  const hasQuery = (term: PatternTerm) =>
    nodeOf(term).triples.some((triple) => hasPredicate(triple, SEARCH_FORM.query));
  const nodes = values.filter(
    (term) => term.termType === 'Variable' && (isHiddenVariable(term.value) || hasQuery(term)),
  );
  if (nodes.length === 0) return [];
  if (nodes.length < values.length) throw new QueryError('search:query cannot have both a text and sub-queries');
  for (const name of ['property', 'snippet']) {
    if (node.single(name)) throw new QueryError(`in a search with sub-queries, search:${name} belongs on each of them`);
  }
  return nodes.map(nodeOf);
}

function readSubQueries(nodes: readonly ParameterNode[], syntax: QuerySyntax | undefined): SubQuery[] {
  return nodes.map((node) => {
    const boost = readBoost(node);
    const query = readSubQuery(node, nodes.length === 1 ? 1 : boost);
    return { ...query, syntax: query.syntax ?? syntax };
  });
}

function readSubQuery(node: ParameterNode, boost: number): SubQuery {
  const text = node.single('query');
  if (!text) throw new QueryError('search:matches needs a search:query with the text to look for');
  if (text.termType !== 'Literal' && (text.termType !== 'Variable' || isHiddenVariable(text.value))) {
    throw node.wrongValue('query', 'a literal or a variable', text);
  }
  const property = node.single('property');
  if (property?.termType === 'Literal') throw node.wrongValue('property', 'an IRI or a variable', property);
  return {
    text,
    field: property?.termType === 'NamedNode' ? property.value : undefined,
    propertyVariable: property?.termType === 'Variable' ? property.value : undefined,
    snippetVariable: node.variable('snippet'),
    boost,
    syntax: readSyntax(node),
  };
}

function readSyntax(node: ParameterNode): QuerySyntax | undefined {
  const term = node.single('syntax');
  if (!term) return undefined;
  if (term.termType === 'Literal' && isQuerySyntax(term.value)) return term.value;
  throw node.wrongValue('syntax', '"lucene", "plain" or "typeahead"', term);
}

function readBoost(node: ParameterNode): number {
  const term = node.single('boost');
  if (!term) return 1;
  const boost = numberIn(term);
  if (!Number.isFinite(boost) || boost < 0) throw node.wrongValue('boost', 'a number that is not negative', term);
  return boost;
}

/** -1 leaves the limit to the index. */
function readLimit(node: ParameterNode): number | undefined {
  const term = node.single('numDocs');
  if (!term) return undefined;
  const limit = numberIn(term);
  if (!Number.isInteger(limit) || limit < -1) throw node.wrongValue('numDocs', 'an integer of at least -1', term);
  return limit === -1 ? undefined : limit;
}

/** RDF4J reads the lexical form, so `"10"` is a number too. */
function numberIn(term: PatternTerm): number {
  return term.termType === 'Literal' ? (numberOf(term) ?? Number(term.value.trim() || NaN)) : NaN;
}

function readSnippetFormat(node: ParameterNode): Search['snippetFormat'] {
  const term = node.single('snippetFormat');
  if (!term) return undefined;
  if (term.termType === 'Literal' && (term.value === 'text' || term.value === 'html')) return term.value;
  throw node.wrongValue('snippetFormat', '"text" or "html"', term);
}

function isTypeDeclaration(triple: TriplePattern): boolean {
  return hasPredicate(triple, RDF.type) && isIri(triple.object, SEARCH_FORM.LuceneQuery);
}
