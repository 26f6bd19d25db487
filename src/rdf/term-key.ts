/**
 * One string for each term: equal terms have equal keys. The dictionary stores these, so they are part of the format.
 *
 *     http://example.org/a    an IRI is its own key, unless it starts like another kind: then `<` goes before it
 *     _label                  a blank node
 *     "text                   a plain string
 *     @en"text                a string with a language tag
 *     ^integer"42             a literal of an XSD datatype
 *     !11:http://x/dt42       any other literal: the datatype's length, the datatype, the text
 */
import { blankNode, Literal, literal, NamedNode, type Term } from './terms.js';
import { RDF, XSD, XSD_NAMESPACE } from './vocabulary.js';

const KIND_MARKS = '<_"@^!';
const commonDatatypes = new Map(Object.entries(XSD).map(([name, iri]) => [name, new NamedNode(iri)]));
const commonDatatypeMarks = new Map(Object.entries(XSD).map(([name, iri]) => [iri, `^${name}"`]));

export function termKey(term: Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return KIND_MARKS.includes(term.value.charAt(0)) ? `<${term.value}` : term.value;
    case 'BlankNode':
      return `_${term.value}`;
    case 'Literal':
      return literalMark(term) + term.value;
  }
}

function literalMark({ language, datatype: { value: datatype } }: Literal): string {
  if (language) return `@${language}"`;
  if (datatype === XSD.string) return '"';
  const commonMark = commonDatatypeMarks.get(datatype);
  if (commonMark) return commonMark;
  if (datatype.startsWith(XSD_NAMESPACE) && !datatype.includes('"')) return `^${datatype.slice(XSD_NAMESPACE.length)}"`;
  return `!${datatype.length}:${datatype}`;
}

/** The `value` of the key's term, unless that is a blank node. */
export function textOfKey(key: string): string | undefined {
  switch (key[0]) {
    case '_':
      return undefined;
    case '"':
    case '<':
      return key.slice(1);
    case '@':
    case '^':
      return key.slice(key.indexOf('"') + 1);
    case '!':
      return termFromKey(key).value;
    default:
      return key;
  }
}

/** The text of a string, with or without a language. */
export function stringOfKey(key: string): string | undefined {
  const mark = key[0];
  if (mark === '"') return key.slice(1);
  return mark === '@' ? key.slice(key.indexOf('"') + 1) : undefined;
}

/** The `language` of a literal. */
export function languageOfKey(key: string): string | undefined {
  const mark = key[0];
  if (mark === '@') return key.slice(1, key.indexOf('"'));
  return mark === '"' || mark === '^' || mark === '!' ? '' : undefined;
}

/** The IRI of a literal's `datatype`. */
export function datatypeOfKey(key: string): string | undefined {
  switch (key[0]) {
    case '"':
      return XSD.string;
    case '@':
      return RDF.langString;
    case '^':
    case '!':
      return (termFromKey(key) as Literal).datatype.value;
    default:
      return undefined;
  }
}

export function termFromKey(key: string): Term {
  switch (key[0]) {
    case '<':
      return new NamedNode(key.slice(1));
    case '_':
      return blankNode(key.slice(1));
    case '"':
      return literal(key.slice(1));
    case '@': {
      const quote = key.indexOf('"');
      return literal(key.slice(quote + 1), key.slice(1, quote));
    }
    case '^': {
      const quote = key.indexOf('"');
      const name = key.slice(1, quote);
      return new Literal(key.slice(quote + 1), '', commonDatatypes.get(name) ?? new NamedNode(XSD_NAMESPACE + name));
    }
    case '!': {
      const start = key.indexOf(':') + 1;
      const end = start + Number(key.slice(1, start - 1));
      return new Literal(key.slice(end), '', new NamedNode(key.slice(start, end)));
    }
    default:
      return new NamedNode(key);
  }
}
