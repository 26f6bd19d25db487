/** What may be typed at a place in a query. */
import { BUILT_IN_PREFIXES, type Prefixes } from '../../rdf/prefixes.js';
import { namedNode } from '../../rdf/terms.js';
import { IriShortener } from '../iri-shortener.js';
import { isPlainLocalName, termToNTriples } from '../term-syntax.js';
import { FUNCTIONS, KEYWORDS, SEARCH_PREDICATES } from './keywords.js';
import { type Token, tokensOf } from './tokens.js';

export interface Suggestion {
  readonly label: string;
  readonly type: string;
  /** The text to insert, if it is not the label. */
  readonly apply?: string;
  readonly detail?: string;
  /** The higher, the likelier. */
  readonly boost?: number;
}

export interface KnownIri {
  readonly iri: string;
  readonly detail?: string;
}

/** Each list has the most used first. */
export interface Vocabulary {
  readonly prefixes: Prefixes;
  readonly classes: readonly KnownIri[];
  readonly predicates: readonly KnownIri[];
  readonly indexes: readonly KnownIri[];
}

export type Expected = 'variable' | 'declaration' | 'class' | 'index' | 'predicate' | 'anything';

export interface Spot {
  /** Where the word that is being typed starts. */
  readonly from: number;
  readonly expected: Expected;
}

const SEARCH_IRIS = Object.entries(SEARCH_PREDICATES).flatMap(([prefix, names]) =>
  names.map((name) => ({ iri: BUILT_IN_PREFIXES[prefix as keyof typeof SEARCH_PREDICATES] + name })),
);
const OPEN_IRI = /(?<=^|[\s/|^([;,])<(?:[a-z][^<>"{}|^`\\\s]*)?$/i;

/** Nothing in a comment, a string, a number or a language tag. */
export function spotAtEndOf(text: string): Spot | undefined {
  const openIri = OPEN_IRI.exec(text.slice(text.lastIndexOf('\n') + 1))?.[0] ?? '';
  const tokens = tokensOf(text.slice(0, text.length - openIri.length));
  const last = tokens.at(-1);
  const touching = last?.to === text.length - openIri.length ? last : undefined;
  if (touching?.kind === 'comment' || touching?.kind === 'string') return undefined;
  if (touching && /^[\d@-]/.test(touching.text)) return undefined;
  if (touching && /^[?$]/.test(touching.text)) return { from: touching.from, expected: 'variable' };

  const word = touching?.kind === 'word' ? touching : undefined;
  const before = tokens.filter((token) => token !== word && token.kind !== 'comment');
  return { from: word?.from ?? text.length - openIri.length, expected: expectedAfter(before) };
}

function expectedAfter(tokens: readonly Token[]): Expected {
  const last = tokens.at(-1);
  if (!last) return 'anything';
  if (/^PREFIX$/i.test(last.text)) return 'declaration';
  if (/^a$|^rdf:type$|-ns#type>$/.test(last.text)) return 'class';
  if (/[:#/]indexid>?$/.test(last.text)) return 'index';
  if ([';', '[', '/', '|', '^'].includes(last.text)) return 'predicate';
  const isTerm = last.kind === 'variable' || last.kind === 'iri' || last.text.includes(':');
  return isTerm && ['{', '.', '}', ')'].includes(tokens.at(-2)?.text ?? '') ? 'predicate' : 'anything';
}

export function suggestionsFor(text: string, { from, expected }: Spot, vocabulary: Vocabulary): Suggestion[] {
  const tokens = tokensOf(text).filter((token) => token.from !== from);
  const prefixes = { ...vocabulary.prefixes, ...declaredIn(tokens) };
  const shortener = new IriShortener(text[from] === '<' ? {} : prefixes, isPlainLocalName);
  const terms = (known: readonly KnownIri[], type: string, boost = 0) =>
    known.map(({ iri, detail }, rank): Suggestion => {
      const label = shortener.shorten(iri) ?? termToNTriples(namedNode(iri));
      return { label, type, detail, boost: boost - rank / known.length };
    });
  const predicates = (boost: number) => [
    ...terms(vocabulary.predicates, 'property', boost),
    ...terms(SEARCH_IRIS, 'property', boost - 1),
  ];
  const general = () => [
    ...KEYWORDS.map((label) => ({ label, type: 'keyword', boost: 2 })),
    ...FUNCTIONS.map((label) => ({ label, type: 'function', boost: 1 })),
    ...Object.entries(prefixes).map(([prefix, detail]) => ({ label: `${prefix}:`, type: 'namespace', detail })),
  ];

  switch (expected) {
    case 'variable': {
      const names = new Set(tokens.filter(({ kind }) => kind === 'variable').map((token) => token.text));
      return Array.from(names, (label) => ({ label, type: 'variable' }));
    }
    case 'declaration':
      return Object.entries(vocabulary.prefixes).map(([prefix, namespace]) => ({
        label: `${prefix}:`,
        apply: `${prefix}: ${termToNTriples(namedNode(namespace))}`,
        type: 'namespace',
        detail: namespace,
      }));
    case 'class':
      return terms(vocabulary.classes, 'class');
    case 'index':
      return terms(vocabulary.indexes, 'constant');
    case 'predicate':
      return [{ label: 'a', type: 'keyword', boost: 11 }, ...predicates(10), ...general()];
    case 'anything':
      return [...general(), ...terms(vocabulary.classes, 'class'), ...predicates(-1)];
  }
}

export function declaredIn(tokens: readonly Token[]): Prefixes {
  const declared: Record<string, string> = {};
  tokens.forEach((token, position) => {
    const [name, iri] = [tokens[position + 1], tokens[position + 2]];
    if (!/^PREFIX$/i.test(token.text) || !name?.text.endsWith(':') || iri?.kind !== 'iri') return;
    declared[name.text.slice(0, -1)] = iri.text.slice(1, -1);
  });
  return declared;
}
