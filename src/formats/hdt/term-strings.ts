/** HDT spells terms much as N-Triples does, but with no escapes, and with no brackets around an IRI. */
import type { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import { resolveIri } from '../../rdf/iri.js';
import type { Term } from '../../rdf/terms.js';
import { excerpt } from '../problems.js';
import type { CheckedTerms } from '../readers/checked-terms.js';
import { unescapedLiteral, writableLabel } from '../term-syntax.js';
import { cannotHold } from '../writers/quad-writer.js';

export function hdtStringOf(term: Term): string {
  const text = spell(term);
  if (text.includes('\0')) throw cannotHold('HDT', term, 'the character U+0000 ends a string there');
  return text;
}

function spell(term: Term): string {
  switch (term.termType) {
    case 'NamedNode':
      if (/^("|_:)/.test(term.value)) throw cannotHold('HDT', term, 'it would not be read as an IRI');
      return term.value;
    case 'BlankNode':
      return `_:${writableLabel(term.value)}`;
    case 'Literal':
      if (term.datatype.value.includes('"')) throw cannotHold('HDT', term, 'its datatype has a quote');
      return unescapedLiteral(term);
  }
}

export interface TermContext {
  readonly checked: CheckedTerms;
  readonly blankNodes: BlankNodeScope;
  readonly baseIri: string | undefined;
}

export function termOfHdtString(text: string, { checked, blankNodes, baseIri }: TermContext): Term {
  if (text.startsWith('_:')) return blankNodes.labelled(checked.withinLimit(text.slice(2)));
  if (!text.startsWith('"')) return checked.namedNode(resolveIri(text, baseIri));

  // The text may hold quotes, `@` and `^^`, and the datatype `@`.
  const end = text.lastIndexOf('"');
  if (end === 0) return checked.fail(`the literal ${excerpt(text)} is not closed`);
  const [value, suffix] = [text.slice(1, end), text.slice(end + 1)];
  if (suffix === '' || /^@./.test(suffix)) return checked.string(value, suffix.slice(1));
  if (/^\^\^<.*>$/s.test(suffix)) return checked.typed(value, resolveIri(suffix.slice(3, -1), baseIri));
  return checked.fail(`a literal is followed by ${excerpt(suffix)}, which is neither @language nor ^^<datatype>`);
}
