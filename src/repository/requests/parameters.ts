/** The values that a caller binds to the variables of a query or an update. */
import type * as RdfJs from '@rdfjs/types';
import { UsageError } from '../../base/errors.js';
import { FORBIDDEN_IN_IRI, forbiddenInIri } from '../../formats/problems.js';
import { literal, namedNode, type Term } from '../../rdf/terms.js';
import { booleanLiteral, dateTimeLiteral, doubleLiteral, integerLiteral } from '../../rdf/xsd/literals.js';
import type { Bindings } from '../../sparql/algebra/algebra.js';
import { checkedTerm } from '../quads/given-quads.js';

/** A string is a literal, and a URL is an IRI. A whole number is an `xsd:integer`, and any other an `xsd:double`. */
export type ParameterValue = RdfJs.Term | string | number | bigint | boolean | Date | URL;

/** By variable. A Map, RDF/JS Bindings and a row of a result will also do. */
export type ParameterValues =
  Readonly<Record<string, ParameterValue>> | Iterable<readonly [string | RdfJs.Variable, ParameterValue]>;

/** Nothing if there are none. */
export function bindingsOf(given: ParameterValues | undefined): Bindings | undefined {
  if (given === undefined) return undefined;
  if (typeof given !== 'object' || given === null) throw new UsageError('bindings must be an object of values by name');
  const bindings = new Map<string, Term>();
  for (const [key, value] of Symbol.iterator in given ? given : Object.entries(given)) {
    const name = typeof key === 'string' ? key.replace(/^[?$]/, '') : key.value;
    if (bindings.has(name)) throw new UsageError(`?${name} is given two values`);
    bindings.set(name, termFor(value, `the value of ?${name}`));
  }
  return bindings.size > 0 ? bindings : undefined;
}

function termFor(value: ParameterValue, what: string): Term {
  const term = checkedTerm(plainValueAsTerm(value, what) ?? value, what);
  const iri = term.termType === 'Literal' ? term.datatype : term;
  const forbidden = iri.termType === 'NamedNode' && FORBIDDEN_IN_IRI.exec(iri.value);
  if (forbidden) throw new UsageError(`${what}: ${forbiddenInIri(forbidden[0])}`);
  return term;
}

function plainValueAsTerm(value: ParameterValue, what: string): Term | undefined {
  if (typeof value === 'string') return literal(value);
  if (typeof value === 'boolean') return booleanLiteral(value);
  if (typeof value === 'bigint') return integerLiteral(value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? integerLiteral(value) : doubleLiteral(value);
  if (value instanceof URL) return namedNode(value.href);
  if (!(value instanceof Date)) return undefined;
  if (Number.isNaN(value.getTime())) throw new UsageError(`${what} is an invalid Date`);
  return dateTimeLiteral(value);
}
