import { type Place, QueryError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { Literal, NamedNode } from '../../rdf/terms.js';

/** The text of a query or update. It remembers where the nodes read from it stood, so that errors can say so. */
export class QuerySource {
  /** The term that each IRI and string has become, by its offset. */
  readonly constants = new Map<number, NamedNode | Literal>();
  readonly #offsets = new Map<object, number>();

  constructor(
    readonly text: string,
    readonly file?: string,
    /** A text that we have written ourselves has none. */
    readonly limits?: Limits,
    /** Leads back to the user's text, if escapes in it have been replaced. */
    readonly original?: { readonly source: QuerySource; readonly offsetOf: (offset: number) => number },
  ) {}

  mark<Node extends object>(node: Node, offset: number): Node {
    this.#offsets.set(node, offset);
    return node;
  }

  /** An error at an offset, or at a node that has been marked. */
  error(problem: string, at?: number | object): QueryError {
    const offset = typeof at === 'object' ? this.#offsets.get(at) : at;
    return new QueryError(problem, { place: offset === undefined ? { file: this.file } : this.#placeOf(offset) });
  }

  #placeOf(offset: number): Place {
    if (this.original) return this.original.source.#placeOf(this.original.offsetOf(offset));
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    const column = [...lines[lines.length - 1]].length + 1;
    return { file: this.file, line: lines.length, column };
  }
}
