import { parseLucene } from './parse-lucene.js';
import { parsePlain, parseTypeahead } from './search-box.js';

/** The parser for each value of `search:syntax`. */
export const QUERY_SYNTAXES = { lucene: parseLucene, plain: parsePlain, typeahead: parseTypeahead };

export type QuerySyntax = keyof typeof QUERY_SYNTAXES;

export function isQuerySyntax(name: string): name is QuerySyntax {
  return Object.hasOwn(QUERY_SYNTAXES, name);
}
