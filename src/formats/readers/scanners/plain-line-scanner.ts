import { DOT, GREATER_THAN, LESS_THAN, LINE_FEED, QUOTE, UNDERSCORE } from './ascii.js';
import { PlainScanner, type PlainSettings, UNUSUAL } from './plain-scanner.js';

/** A power of two. */
const PREDICATE_SLOTS = 256;

/** The usual lines of N-Triples and N-Quads. */
export class PlainLineScanner extends PlainScanner {
  /** The latest subject that is an IRI. */
  #lastSubject = UNUSUAL;
  #lastPredicate = 0;
  /** What followed a predicate last time. Most files describe one thing after another in the same way. */
  readonly #nextPredicates = new Int32Array(PREDICATE_SLOTS);

  constructor(
    settings: PlainSettings,
    private readonly allowsGraphs: boolean,
  ) {
    super(settings);
  }

  override start(lines: Uint8Array): void {
    super.start(lines);
    this.#lastSubject = UNUSUAL;
    this.#nextPredicates.fill(UNUSUAL);
  }

  /** Passes plain lines to the sink for as long as they come, and counts them. */
  takePlainLines(): number {
    let count = 0;
    for (; !this.done; count++) {
      const lineStart = this.position;
      if (this.#takeStatement()) continue;
      this.position = lineStart;
      break;
    }
    return count;
  }

  /** The bytes up to and including the next line feed, or none at the end. */
  takeOtherLine(): Uint8Array {
    const start = this.position;
    if (!this.done) this.position = this.bytes.indexOf(LINE_FEED, start) + 1;
    return this.bytes.subarray(start, this.position);
  }

  #takeStatement(): boolean {
    const subject = this.#subject();
    if (subject === UNUSUAL) return false;
    const predicate = this.#predicate();
    if (predicate === UNUSUAL) return false;
    const object = this.peek() === QUOTE ? this.literal() : this.#resource();
    if (object === UNUSUAL) return false;
    const graph = this.#graph();
    if (graph === UNUSUAL || this.peek() !== DOT || !this.passStatementEnd()) return false;
    this.settings.sink.addNumbered(subject, predicate, object, graph);
    return true;
  }

  #subject(): number {
    if (this.peek() !== LESS_THAN) return this.#resource();
    return (this.#lastSubject = this.#likelyIri(this.#lastSubject));
  }

  #predicate(): number {
    if (this.peek() !== LESS_THAN) return UNUSUAL;
    const slot = this.#lastPredicate & (PREDICATE_SLOTS - 1);
    this.#lastPredicate = this.#nextPredicates[slot] = this.#likelyIri(this.#nextPredicates[slot]);
    return this.#lastPredicate;
  }

  /** If the guess, which `iri` gave earlier, is right, one comparison takes the place of checking and hashing. */
  #likelyIri(guess: number): number {
    if (guess === UNUSUAL) return this.iri();
    const { terms } = this.settings.sink;
    const start = this.position + 1;
    const end = start + terms.keyLength(guess);
    const isRight = end < this.end && this.bytes[end] === GREATER_THAN && terms.hasKey(guess, this.view, start, end);
    if (!isRight) return this.iri();
    this.position = end + 1;
    return guess;
  }

  #graph(): number {
    if (this.peek() === DOT) return this.targetGraph();
    return this.allowsGraphs ? this.#resource() : UNUSUAL;
  }

  #resource(): number {
    const next = this.bytes[this.position];
    if (next === LESS_THAN) return this.iri();
    return next === UNDERSCORE ? this.blankNode() : UNUSUAL;
  }
}
