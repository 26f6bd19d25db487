import type { Quad } from '../../rdf/terms.js';
import { termToNTriples } from '../term-syntax.js';
import type { QuadWriter } from './quad-writer.js';

/** N-Triples and N-Quads. A line's dot waits for the next line, so that an output that broke off does not parse. */
export class LineWriter implements QuadWriter {
  #lineEnd = '';

  write(quads: readonly Quad[]): string {
    let text = '';
    for (const { subject, predicate, object, graph } of quads) {
      text += `${this.#lineEnd}${termToNTriples(subject)} ${termToNTriples(predicate)} ${termToNTriples(object)}`;
      if (graph.termType !== 'DefaultGraph') text += ` ${termToNTriples(graph)}`;
      this.#lineEnd = ' .\n';
    }
    return text;
  }

  end(): string {
    return this.#lineEnd;
  }
}
