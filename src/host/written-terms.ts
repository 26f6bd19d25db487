import { UsageError } from '../base/errors.js';
import { readTerm } from '../model/view/read-triple.js';
import type { Prefixes } from '../rdf/prefixes.js';
import { blankNode, type Term } from '../rdf/terms.js';
import type { SparqlRequest } from './endpoint.js';

const BLANK_NODE = /^_:\S+$/;
const BARE_WORDS = /^(?!true$|false$)\p{L}[^:]*$/u;

export function readBindings(written: NonNullable<SparqlRequest['bindings']>, prefixes: Prefixes): [string, Term][] {
  return written.map(([name, text]) => [name, readWrittenTerm(text, prefixes, `?${name}: the value`)]);
}

/** A blank node is the one that the store has under that label. */
export function readWrittenTerm(text: string, prefixes: Prefixes, what: string): Term {
  if (text === '' || BARE_WORDS.test(text)) {
    throw new UsageError(`${what} is not an RDF term; write a text in quotes and an IRI in < and >`);
  }
  return BLANK_NODE.test(text) ? blankNode(text.slice(2)) : readTerm(text, prefixes, what);
}
