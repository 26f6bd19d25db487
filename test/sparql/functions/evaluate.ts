import { BlankNodeScope } from '../../../src/rdf/blank-node-scope.js';
import { XSD, XSD_NAMESPACE } from '../../../src/rdf/vocabulary.js';
import { dateTimeLiteral } from '../../../src/rdf/xsd/literals.js';
import { expressionsOf, subpatterns } from '../../../src/sparql/algebra/traverse.js';
import { compileExpression } from '../../../src/sparql/functions/compile-expression.js';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';

export function expression(text) {
  const { pattern } = parseSparql(`SELECT (${text} AS ?result) {}`, { prefixes: { xsd: XSD_NAMESPACE } });
  return subpatterns(pattern).flatMap(expressionsOf)[0];
}

/** `?a` has slot 0, `?b` slot 1, and so on. */
export function scopeWith(overrides = {}) {
  return {
    slotOf: (name) => name.charCodeAt(0) - 'a'.charCodeAt(0),
    now: () => dateTimeLiteral(new Date('2031-05-06T07:08:09.010Z')),
    blankNodes: new BlankNodeScope(),
    functions: new Map(),
    warn() {},
    checkDeadline() {},
    checkRoom() {},
    ...overrides,
  };
}

export function evaluate(text, scope = {}, terms = []) {
  return compileExpression(expression(text), scopeWith(scope))({ terms, serial: 1 });
}

/** Reads like `"text"@en`, `<iri>`, `true`, `2.5 decimal` or `error`. */
export function show(term) {
  if (!term) return 'error';
  if (term.termType !== 'Literal') return `<${term.value}>`;
  if (term.language) return `"${term.value}"@${term.language}`;
  if (term.datatype.value === XSD.string) return `"${term.value}"`;
  if (term.datatype.value === XSD.boolean) return term.value;
  return `${term.value} ${term.datatype.value.replace(XSD_NAMESPACE, '')}`;
}
