import type { Place } from '../../base/errors.js';
import type { Point } from '../../formats/input/text-window.js';
import { IriShortener } from '../../formats/iri-shortener.js';
import { termToTurtle } from '../../formats/term-syntax.js';
import { termKey } from '../../rdf/term-key.js';
import { literal, namedNode, type Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';

/** A term at one place in the file. */
export interface Mention {
  readonly object: Term;
  readonly place: Place;
  /** Where a string's first character stands, if the file holds the string without escapes. */
  readonly textStart?: Point;
}

/** A triple. Its `place` is that of the object. */
export interface Statement extends Mention {
  readonly subject: Term;
  readonly subjectPlace: Place;
  readonly predicate: string;
  readonly predicatePlace: Place;
}

const LONGEST_QUOTE = 60;

/** The triples of a model file, by subject. Each is held once, and values keep their document order. */
export class ModelGraph {
  #shortener: IriShortener | undefined;
  readonly #bySubject = new Map<string, Map<string, Statement>>();

  constructor(
    statements: readonly Statement[],
    readonly prefixes: Readonly<Record<string, string>>,
    readonly baseIri: string | undefined,
    readonly file: string | undefined,
  ) {
    for (const statement of statements) {
      const own = this.#bySubject.get(termKey(statement.subject)) ?? new Map<string, Statement>();
      this.#bySubject.set(termKey(statement.subject), own);
      const key = `${statement.predicate} ${termKey(statement.object)}`;
      if (!own.has(key)) own.set(key, statement);
    }
  }

  statements(subject: Term, predicate?: string): Statement[] {
    const all = [...(this.#bySubject.get(termKey(subject))?.values() ?? [])];
    return predicate === undefined ? all : all.filter((statement) => statement.predicate === predicate);
  }

  allStatements(): Statement[] {
    return [...this.#bySubject.values()].flatMap((own) => [...own.values()]);
  }

  /** The first statement about each subject. */
  descriptions(): Statement[] {
    return [...this.#bySubject.values()].map(([[, first]]) => first);
  }

  /** Where the file starts to describe a subject. */
  placeOf(subject: Term): Place | undefined {
    return this.statements(subject).at(0)?.subjectPlace;
  }

  /** An IRI as the file would write it. */
  readonly showIri = (iri: string): string => {
    this.#shortener ??= new IriShortener(this.prefixes, (name) => /^[\p{L}\d_.:-]*$/u.test(name));
    return this.#shortener.shorten(iri) ?? termToTurtle(namedNode(iri));
  };

  show(term: Term): string {
    if (term.termType === 'NamedNode') return this.showIri(term.value);
    if (term.termType === 'BlankNode') return term.value.startsWith('_:') ? term.value : 'a [ … ] block';
    const text = term.value.length > LONGEST_QUOTE ? `${term.value.slice(0, LONGEST_QUOTE)}…` : term.value;
    const written = termToTurtle(literal(text, term.language || term.datatype));
    const hasDatatype = written.startsWith('"') && !term.language && term.datatype.value !== XSD.string;
    return hasDatatype ? `${termToTurtle(literal(text))}^^${this.showIri(term.datatype.value)}` : written;
  }
}
