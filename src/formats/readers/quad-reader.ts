import type { DataError } from '../../rdf/errors.js';
import type { NamedNode, Quad } from '../../rdf/terms.js';

export interface ReadOptions {
  /** Without a base, given here or declared in the source, relative IRIs stay as written. */
  readonly baseIri?: string;
  /** Receives the triples of the default graph. */
  readonly graph?: NamedNode;
  /** Refuse whatever the standard of the declared syntax refuses. */
  readonly strict?: boolean;
  /** If given, bad lines of N-Triples and N-Quads are reported here and skipped. */
  readonly onInvalidLine?: (error: DataError) => void;
  /** Told of each prefix that the source declares. */
  readonly onPrefix?: (prefix: string, namespace: string) => void;
}

export interface ReaderSettings extends ReadOptions {
  readonly file?: string;
  /** What to say about a lone surrogate in the text. */
  readonly encodingFault: string;
}

/** Reads one text, chunk by chunk. Both methods throw a `DataError` at the first fault. */
export interface QuadReader {
  /** The quads read so far. The caller takes them out. */
  readonly quads: Quad[];
  /** The line that the text has reached. */
  readonly line: number;
  write(chunk: string): void;
  end(): void;
}
