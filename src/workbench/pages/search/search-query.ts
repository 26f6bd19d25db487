/** The SPARQL behind the search box. */
import { termToNTriples } from '../../../formats/term-syntax.js';
import { literal } from '../../../rdf/terms.js';
import { LABEL_PROPERTIES } from '../../api/labels.js';
import { iriRef } from '../../api/patterns.js';

/** So many documents are fetched for one search, and ranked by their labels. */
export const MOST_CANDIDATES = 500;

/** Without a boost, long texts could crowd the labels out of the candidates. */
const BOOSTED_PROPERTIES = LABEL_PROPERTIES.slice(0, 2);

export interface Search {
  readonly text: string;
  readonly indexId?: string;
  readonly isLucene: boolean;
}

export function searchQuery({ text, indexId, isLucene }: Search): string {
  const query = `search:query ${termToNTriples(literal(text))}`;
  const boosted = isLucene ? [] : BOOSTED_PROPERTIES;
  return [
    'SELECT ?resource ?score ?property ?snippet {',
    '  ?resource search:matches [',
    ...(indexId === undefined ? [] : [`    search:indexid ${iriRef(indexId)} ;`]),
    `    search:syntax "${isLucene ? 'lucene' : 'typeahead'}" ;`,
    '    search:query',
    ...boosted.map((property) => `      [ ${query} ; search:property ${iriRef(property)} ; search:boost 4 ] ,`),
    `      [ ${query} ; search:property ?property ; search:snippet ?snippet ] ;`,
    '    search:snippetFormat "html" ;',
    `    search:numDocs ${MOST_CANDIDATES} ;`,
    '    search:score ?score',
    '  ]',
    '}',
    'ORDER BY DESC(?score)',
  ].join('\n');
}
