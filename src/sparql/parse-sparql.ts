import type { ParseOptions, Query, Update } from './algebra/algebra.js';
import { translateGroup } from './algebra/translate/translate-group.js';
import { translateQuery } from './algebra/translate/translate-query.js';
import { translateSelect } from './algebra/translate/translate-solutions.js';
import { translateUpdate } from './algebra/translate/translate-update.js';
import { Translation } from './algebra/translate/translation.js';
import { type ParsedSyntax, parseSyntax } from './syntax/parse-syntax.js';

/**
 * Reads a SPARQL 1.1 query or update into the algebra. A text with no operation in it is an update that does nothing.
 * Throws a `QueryError` that names the place and the cause.
 */
export function parseSparql(text: string, options: ParseOptions = {}): Query | Update {
  return translate(parseSyntax(text, options), options);
}

export function translate({ tree, source, prologue }: ParsedSyntax, options: ParseOptions): Query | Update {
  const translation = new Translation(source, { group: translateGroup, select: translateSelect }, options);
  if (tree.type === 'query') return translateQuery(tree, prologue, translation);
  return {
    form: 'update',
    operations: translateUpdate(tree, translation),
    baseIri: prologue.baseIri,
    prefixes: Object.fromEntries(prologue.declared),
  };
}
