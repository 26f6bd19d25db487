/**
 * The one module that touches n3. It takes an inner file, and members that the published types leave out, so
 * package.json names an exact version.
 */
import type { Parser, ParserOptions } from 'n3';
import parserModule from 'n3/lib/N3Parser.js';
import type { BlankNode, GraphName, Literal, NamedNode, Quad, Term } from '../../../rdf/terms.js';

export interface N3Token {
  readonly type: string;
  readonly value: string;
  readonly prefix: string;
  readonly line: number;
  /** Set only if the token ends on a later line. */
  readonly endLine?: number;
  /** Columns, counted from 0. */
  readonly start: number;
  readonly end: number;
}

export interface N3Error extends Error {
  /** Has no token if the text could not be split into tokens. */
  readonly context: { readonly token?: N3Token };
}

export interface N3Factory {
  namedNode(iri: string): NamedNode;
  blankNode(label?: string): BlankNode;
  literal(value: string, languageOrDatatype?: string | NamedNode): Literal;
  defaultGraph(): GraphName;
  /** N3 allows any term in any position. */
  quad(subject: Term, predicate: Term, object: Term, graph: GraphName): Quad;
}

export interface N3Hooks {
  readonly factory: N3Factory;
  /** Replaces n3's own resolution, which mangles relative IRIs when there is no base. */
  readonly resolveIri: (reference: string) => string;
  /** Rewrites a string or an IRI that has escapes, before n3 replaces them. */
  readonly beforeUnescaping?: (written: string) => string;
  /** Called before the parser sees the token. */
  readonly onToken: (token: N3Token) => void;
  readonly onQuad: (quad: Quad) => void;
  readonly onPrefix?: (prefix: string, namespace: NamedNode) => void;
  readonly onError: (error: N3Error) => never;
}

export interface N3Input {
  write(text: string): void;
  end(): void;
  /** How much of the text so far has not become tokens. */
  unreadLength(): number;
}

interface N3Lexer {
  readonly _input?: string | null;
  _unescape(written: string, replacements: unknown): string | null;
}

/** The rest of n3 takes several times as long to load. Node imports this file's `exports`, and some bundlers its default. */
const N3Parser = 'default' in parserModule ? parserModule.default : parserModule;

const FORMATS = { ttl: 'Turtle', trig: 'TriG', n3: 'N3' };

/** The hooks run inside `write` and `end`, and what they throw comes out there. */
export function startN3Parser(syntax: keyof typeof FORMATS, hooks: N3Hooks): N3Input {
  const factory = hooks.factory as unknown as ParserOptions['factory'];
  const options = { format: FORMATS[syntax], factory, blankNodePrefix: '' }; // the factory keeps files apart
  const parser = Object.assign(new N3Parser(options), { _resolveIRI: hooks.resolveIri });
  const lexer = (parser as unknown as { _lexer: N3Lexer })._lexer;
  if (hooks.beforeUnescaping) wrapUnescape(lexer, hooks.beforeUnescaping);

  // All that n3 needs of a stream is `on`.
  const listeners = new Map<string, (text?: string) => void>();
  const stream = { on: (event: string, listener: () => void) => listeners.set(event, listener) };
  const callbacks = {
    onToken: hooks.onToken,
    onPrefix: (prefix: string, namespace: unknown) => hooks.onPrefix?.(prefix, namespace as NamedNode),
    onQuad(error: Error | null, quad: unknown) {
      if (error) hooks.onError(error as N3Error);
      if (quad) hooks.onQuad(quad as Quad);
    },
  };
  parser.parse(stream as unknown as Parameters<Parser['parse']>[0], callbacks);
  return {
    write: (text) => listeners.get('data')?.(text),
    end: () => listeners.get('end')?.(),
    unreadLength: () => lexer._input?.length ?? 0,
  };
}

function wrapUnescape(lexer: N3Lexer, rewrite: (written: string) => string): void {
  const unescape = lexer._unescape.bind(lexer);
  lexer._unescape = (written, replacements) =>
    unescape(written.includes('\\u') ? rewrite(written) : written, replacements);
}
