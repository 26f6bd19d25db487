/** Putting values from the local data into the text of a query for another endpoint. */
import { FORBIDDEN_IN_IRI } from '../../formats/problems.js';
import { termToNTriples } from '../../formats/term-syntax.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import type { Term } from '../../rdf/terms.js';

const LANGUAGE_TAG = /^[a-z]+(-[a-z\d]+)*$/i;

/** Whether every endpoint reads the written term as this very term. */
export function isSendable(term: Term): boolean {
  switch (term.termType) {
    case 'BlankNode':
      return false;
    case 'NamedNode':
      return isAbsoluteIri(term.value) && !FORBIDDEN_IN_IRI.test(term.value) && !hasCodePointEscape(term);
    case 'Literal':
      return (
        !hasCodePointEscape(term) && (term.language ? LANGUAGE_TAG.test(term.language) : isSendable(term.datatype))
      );
  }
}

/** Some endpoints replace these before they parse, even after an escaped backslash, which could end a string early. */
function hasCodePointEscape(term: Term): boolean {
  return /\\u/i.test(termToNTriples(term));
}

/** Joins the group of a service's query with the rows. They go first, as some endpoints join in written order. */
export function withValues(query: string, variables: readonly string[], rows: readonly (readonly Term[])[]): string {
  const head = variables.map((name) => `?${name}`).join(' ');
  const body = rows.map((row) => `(${row.map(termToNTriples).join(' ')})`).join('\n');
  const opened = query.replace(/^SELECT \* WHERE /m, (select) => `${select}{ VALUES (${head}) {\n${body}\n}\n`);
  return `${opened}\n}`;
}
