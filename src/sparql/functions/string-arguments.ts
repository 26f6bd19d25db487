/** The kinds of string that functions take (SPARQL 1.1 §17.4.3.1). */
import { Literal, type Term } from '../../rdf/terms.js';
import { valueOf } from '../../rdf/xsd/value.js';

/** The term, if it is an xsd:string. */
export function asSimpleString(term: Term | undefined): Literal | undefined {
  return term?.termType === 'Literal' && valueOf(term).kind === 'string' ? term : undefined;
}

/** The term, if it is a string with or without a language. */
export function asString(term: Term | undefined): Literal | undefined {
  return term?.termType === 'Literal' && term.language !== '' ? term : asSimpleString(term);
}

/** Other text in the same language. */
export function withText(source: Literal, text: string): Literal {
  return new Literal(text, source.language, source.datatype);
}
