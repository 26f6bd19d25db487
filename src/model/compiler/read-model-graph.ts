import type { Place } from '../../base/errors.js';
import type { Point } from '../../formats/input/text-window.js';
import { type N3Factory, type N3Token, startN3Parser } from '../../formats/readers/turtle/n3-parser.js';
import { resolveIri } from '../../rdf/iri.js';
import { blankNode, DEFAULT_GRAPH, literal, namedNode, type Quad, quad, type Term } from '../../rdf/terms.js';
import type { ModelSource } from '../model.js';
import { checkSyntax } from './check-syntax.js';
import type { Diagnostics } from './diagnostics.js';
import { ModelGraph, type Statement } from './model-graph.js';

/** Reads Turtle, and keeps the place of every term. Throws a `ModelError` unless each fault of syntax has an evident repair. */
export function readModelGraph(source: ModelSource, diagnostics: Diagnostics): ModelGraph {
  return new LocatingReader(checkSyntax(source, diagnostics), source.file, diagnostics).read();
}

/** n3 makes a term anew for each mention, so the token at hand is the term's place. */
class LocatingReader {
  readonly #tokenOfTerm = new Map<Term, N3Token | undefined>();
  readonly #statements: Statement[] = [];
  readonly #prefixes = new Map<string, string>();
  readonly #lineOffsets: number[];
  #baseIri: string | undefined;
  #token: N3Token | undefined;
  #previousToken: N3Token | undefined;
  #literalToken: N3Token | undefined;
  #blankNodeCount = 0;

  constructor(
    private readonly turtle: string,
    private readonly file: string | undefined,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#lineOffsets = [0, ...Array.from(turtle.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  read(): ModelGraph {
    const parser = startN3Parser('ttl', {
      factory: this.#factory(),
      resolveIri: (reference) => this.#resolve(reference),
      onToken: (token) => {
        this.#previousToken = this.#token;
        this.#token = token;
        if (token.type === 'literal') this.#literalToken = token;
      },
      onQuad: (triple) => this.#statements.push(this.#locate(triple)),
      onError: ({ message }) => {
        const cause = message.replace(/ on line \d+\.$/, '');
        this.diagnostics.error(this.#placeOf(this.#token), cause);
        throw this.diagnostics.toError();
      },
    });
    parser.write(this.turtle);
    parser.end();
    return new ModelGraph(this.#statements, Object.fromEntries(this.#prefixes), this.#baseIri, this.file);
  }

  #factory(): N3Factory {
    const noted = <Made extends Term>(term: Made, token = this.#token): Made => {
      this.#tokenOfTerm.set(term, token);
      return term;
    };
    return {
      namedNode: (iri) => noted(namedNode(iri)),
      blankNode: (label) => noted(blankNode(label === undefined ? String(this.#blankNodeCount++) : `_:${label}`)),
      literal: (value, suffix) => noted(literal(value, suffix), this.#literalToken),
      defaultGraph: () => DEFAULT_GRAPH,
      quad,
    };
  }

  #resolve(reference: string): string {
    const iri = resolveIri(reference, this.#baseIri);
    const previous = this.#previousToken;
    if (previous?.type === '@base' || previous?.type === 'BASE') this.#baseIri = iri;
    if (previous?.type === 'prefix') this.#prefixes.set(previous.value, iri);
    return iri;
  }

  #locate({ subject, predicate, object }: Quad): Statement {
    // The keyword `a` and the terms of a list are made before any token.
    const objectToken = this.#tokenOfTerm.get(object) ?? this.#token;
    return {
      subject,
      subjectPlace: this.#placeOf(this.#tokenOfTerm.get(subject) ?? objectToken),
      predicate: predicate.value,
      predicatePlace: this.#placeOf(this.#tokenOfTerm.get(predicate) ?? objectToken),
      object,
      place: this.#placeOf(objectToken),
      textStart: objectToken?.type === 'literal' ? this.#textStart(objectToken) : undefined,
    };
  }

  #placeOf(token: N3Token | undefined): Place {
    return token ? { file: this.file, line: token.line - 1, column: token.start + 1 } : { file: this.file };
  }

  #textStart({ line, start, value }: N3Token): Point | undefined {
    const offset = this.#lineOffsets[line - 1] + start;
    const quotes = /^("""|''')/.test(this.turtle.slice(offset, offset + 3)) ? 3 : 1;
    return this.turtle.startsWith(value, offset + quotes) ? { line: line - 1, column: start + quotes + 1 } : undefined;
  }
}
