import type { DataError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { TermTable } from '../../rdf/term-table.js';
import type { NamedNode, Quad } from '../../rdf/terms.js';
import type { Content } from '../input/content.js';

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
  /** Told of a doubtful encoding, and of what JSON-LD says to leave out, such as keys that no context defines. */
  readonly onWarning?: (warning: string) => void;
  /** Is called during work that gives no quads for long, and may throw. */
  readonly checkDeadline?: () => void;
  /** Fetches a remote JSON-LD context, and gives its URL after any redirects. Without it, those are refused. */
  readonly loadContext?: (url: string) => Promise<{ readonly url: string; readonly content: Content }>;
  readonly limits?: Limits;
}

/** Takes quads as they are, or as the numbers of their terms. The default graph has the number 0. */
export interface QuadSink {
  readonly size: number;
  /** It may be another table after each chunk of text. */
  readonly terms: TermTable;
  add(quad: Quad): void;
  addNumbered(subject: number, predicate: number, object: number, graph: number): void;
}

export interface ReaderSettings extends ReadOptions {
  /** A reader that can do without term objects puts quads here, instead of in its `quads`. */
  readonly sink?: QuadSink;
  readonly file?: string;
  readonly limits: Limits;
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
  /** Like `write`, for whole characters of UTF-8 that need not be valid. */
  writeUtf8?(chunk: Uint8Array): void;
  end(): void | Promise<void>;
}
