import type { Quad } from '../../rdf/terms.js';
import { termToNTriples } from '../term-syntax.js';
import type { QuadWriter } from './quad-writer.js';
import { remembering } from './remembering.js';

/** N-Triples and N-Quads. A line's dot waits for the next line, so that an output that broke off does not parse. */
export class LineWriter implements QuadWriter {
  #lineEnd = '';

  write(quads: readonly Quad[]): string {
    const textOf = remembering(termToNTriples);
    let text = '';
    for (const { subject, predicate, object, graph } of quads) {
      text += `${this.#lineEnd}${textOf(subject)} ${textOf(predicate)} ${textOf(object)}`;
      if (graph.termType !== 'DefaultGraph') text += ` ${textOf(graph)}`;
      this.#lineEnd = ' .\n';
    }
    return text;
  }

  end(): string {
    return this.#lineEnd;
  }
}
