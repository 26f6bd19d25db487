/** Terms that code from outside has made, perhaps with another RDF/JS library. */
import type * as RdfJs from '@rdfjs/types';
import { blankNode, literal, namedNode, type Term } from './terms.js';

const LANGUAGE_TAG = /^[a-z]+(-[a-z0-9]+)*$/i;

/** The equal term of our classes. Throws a `TypeError` for anything but an IRI, a blank node or a literal. */
export function adoptTerm(given: unknown): Term {
  const term = given as RdfJs.Term | undefined;
  if (typeof term?.value === 'string') {
    if (!term.value.isWellFormed()) throw new TypeError('a term has half of a surrogate pair in its text');
    if (term.termType === 'NamedNode') return namedNode(term.value);
    if (term.termType === 'BlankNode') return blankNode(term.value);
    if (term.termType === 'Literal') return adoptLiteral(term);
  }
  throw new TypeError(`expected an RDF/JS IRI, blank node or literal, but got ${describe(given)}`);
}

function adoptLiteral({ value, language, datatype, direction }: RdfJs.Literal): Term {
  if (direction) throw new TypeError('a literal with a base direction is RDF 1.2, which is not supported');
  if (language) {
    if (!LANGUAGE_TAG.test(language)) throw new TypeError(`"${language}" is not a language tag such as en-GB`);
    return literal(value, language);
  }
  const type = datatype && adoptTerm(datatype);
  if (type && type.termType !== 'NamedNode') throw new TypeError('a datatype must be an IRI');
  return literal(value, type);
}

function describe(given: unknown): string {
  if (given === undefined || given === null) return String(given);
  const { termType, value } = given as Partial<RdfJs.Term>;
  if (!termType) return `a plain ${typeof given}`;
  return typeof value === 'string' ? `a ${termType}` : `a ${termType} whose value is no string`;
}
