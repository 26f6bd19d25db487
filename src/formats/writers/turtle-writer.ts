import { isAbsoluteIri } from '../../rdf/iri.js';
import { filterPrefixes, type Prefixes } from '../../rdf/prefixes.js';
import { namedNode, type Quad, type Term } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { IriShortener } from '../iri-shortener.js';
import { isPrefixName } from '../names.js';
import { describeCharacter, FORBIDDEN_IN_IRI } from '../problems.js';
import { isPlainLocalName, termToNTriples, termToPrefixedTurtle } from '../term-syntax.js';
import { groupQuads } from './group-quads.js';
import { cannotHold, type QuadWriter } from './quad-writer.js';
import { remembering } from './remembering.js';

/** A quad's terms as they are written. The default graph is empty. */
type Statement = Readonly<Record<'graph' | 'subject' | 'predicate' | 'object', string>>;

/** Turtle and TriG. n3's writer is not exact: it takes the IRI `<ex:a>` for a prefixed name, and copies any label. */
export class TurtleWriter implements QuadWriter {
  readonly #shortener: IriShortener;
  #declaredCount = 0;
  #open: Statement | undefined;

  constructor(prefixes: Prefixes) {
    this.#shortener = new IriShortener(filterPrefixes(prefixes, isDeclarable), isPlainLocalName);
  }

  write(quads: readonly Quad[]): string {
    const textOf = remembering((term) => this.#term(term));
    const statements = groupQuads(quads, 'graph')
      .flatMap((ofGraph) => groupQuads(ofGraph, 'subject'))
      .flatMap((ofSubject) => groupQuads(ofSubject, 'predicate').flat())
      .map((quad) => statementOf(quad, textOf));
    let text = this.#declareNewPrefixes();
    for (const statement of statements) {
      text += this.#leadTo(statement) + statement.object;
      this.#open = statement;
    }
    return text;
  }

  end(): string {
    if (!this.#open) return '';
    return this.#open.graph ? ' .\n}\n' : ' .\n';
  }

  #declareNewPrefixes(): string {
    const added = [...this.#shortener.used].slice(this.#declaredCount);
    if (added.length === 0) return '';
    const lines = added.map(([prefix, namespace]) => `@prefix ${prefix}: ${termToNTriples(namedNode(namespace))} .\n`);
    const closing = this.#closeGraph();
    this.#declaredCount += added.length;
    this.#open = undefined;
    return `${closing}${lines.sort().join('')}\n`;
  }

  /** All that goes between the last object and this statement's. */
  #leadTo({ graph, subject, predicate }: Statement): string {
    const indent = graph ? '  ' : '';
    const start = `${indent}${subject} ${predicate} `;
    if (graph !== this.#open?.graph) return this.#closeGraph() + (graph ? `${graph} {\n` : '') + start;
    if (subject !== this.#open.subject) return ` .\n\n${start}`;
    return predicate === this.#open.predicate ? `,\n${indent}    ` : ` ;\n${indent}  ${predicate} `;
  }

  #closeGraph(): string {
    return this.#open ? `${this.end()}\n` : '';
  }

  #term(term: Term): string {
    const named = term.termType === 'Literal' ? term.datatype : term;
    const forbidden = named.termType === 'NamedNode' && FORBIDDEN_IN_IRI.exec(named.value);
    if (forbidden)
      throw cannotHold('Turtle or TriG', named, `an IRI cannot contain ${describeCharacter(forbidden[0])}`);
    return termToPrefixedTurtle(term, this.#shortener);
  }
}

function statementOf({ graph, subject, predicate, object }: Quad, textOf: (term: Term) => string): Statement {
  return {
    graph: graph.termType === 'DefaultGraph' ? '' : textOf(graph),
    subject: textOf(subject),
    predicate: predicate.value === RDF.type ? 'a' : textOf(predicate),
    object: textOf(object),
  };
}

function isDeclarable(prefix: string, namespace: string): boolean {
  return isAbsoluteIri(namespace) && isPrefixName(prefix);
}
