/** Files that are kept in the store, and are committed together with the triples that describe them. */
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { UsageError } from '../../base/errors.js';
import type { Content } from '../../formats/input/content.js';
import { randomUuid } from '../../sparql/functions/term-functions.js';
import type { Store } from '../../store/store.js';
import type { Reader } from '../reads/reader.js';
import { LeasedStream } from '../results/leased-stream.js';
import { FILES_SECTION } from '../section-names.js';
import { checkLabels, type FileInfo } from './file-info.js';
import { filesFrom, findFile, readBytes } from './file-section.js';
import { removeFile, writeFile } from './write-file.js';

const DEFAULT_TYPE = 'application/octet-stream';
const DEFAULT_FILES_LISTED = 1000;

/** An IRI, or an RDF/JS named node. */
export type FileName = string | { readonly termType: 'NamedNode'; readonly value: string };

export interface FileSource {
  /** Text is stored as UTF-8. */
  readonly content: Content;
  /** Without one, the file gets a new `urn:uuid:`. A file that has this IRI is replaced. */
  readonly iri?: FileName;
  /** By default, that of a `File`. */
  readonly name?: string;
  /** A media type. By default, that of a `Blob`, or else `application/octet-stream`. */
  readonly type?: string;
  /** The named graph for its triples. */
  readonly graph?: FileName;
}

export interface PutFileResult extends FileInfo {
  /** False if it has replaced another. */
  readonly isNew: boolean;
}

/** As for `slice`: the end is left out, and a negative place counts from the end of the file. */
export interface ByteRange {
  readonly start?: number;
  readonly end?: number;
}

export interface GetFileOptions extends ByteRange, Pick<DeadlineOptions, 'signal'> {}

export interface StoredFile extends FileInfo {
  /** The bytes as they were when the file was asked for. They can be read once. */
  readonly content: AsyncIterable<Uint8Array>;
  /** For a file that you will not read. Until then, the store keeps that version. */
  close(): Promise<void>;
}

export interface ListFilesOptions {
  /** The last IRI of the page before. */
  readonly after?: string;
  /** The default is 1,000. */
  readonly limit?: number;
}

export function putFile(store: Store, source: FileSource, options: DeadlineOptions): Promise<PutFileResult> {
  const labels = labelsOf(source);
  checkLabels(labels);
  return store.write(
    async (transaction) => {
      const isNew = !(await removeFile(transaction, labels.iri));
      return { ...(await writeFile(transaction, labels, source.content)), isNew };
    },
    { deadline: new Deadline(options), bulk: true },
  );
}

export function getFile(reader: Reader, name: FileName, options: GetFileOptions): Promise<StoredFile | undefined> {
  return reader.start(options, async (snapshot, lease) => {
    const section = snapshot.section(FILES_SECTION);
    const record = await findFile(section, iriOf(name));
    if (!record) {
      lease.end();
      return undefined;
    }
    const { start, end } = placesOf(options, record.info.size);
    const bytes = paced(readBytes(section, record.number, start, end), new Deadline({ signal: lease }));
    const content = new LeasedStream(bytes, lease);
    return { ...record.info, content, close: content.close.bind(content) };
  });
}

export function deleteFile(store: Store, name: FileName, options: DeadlineOptions): Promise<boolean> {
  const iri = iriOf(name);
  return store.write((transaction) => removeFile(transaction, iri), { deadline: new Deadline(options), bulk: true });
}

export function listFiles(
  store: Store,
  { after = '', limit = DEFAULT_FILES_LISTED }: ListFilesOptions,
): Promise<FileInfo[]> {
  return store.read(async (snapshot) => {
    const files: FileInfo[] = [];
    for await (const { info } of filesFrom(snapshot.section(FILES_SECTION), after)) {
      if (files.length >= limit) break;
      if (info.iri !== after) files.push(info);
    }
    return files;
  });
}

/** Where a range begins and ends in a file of this size. */
export function placesOf({ start = 0, end }: ByteRange, size: number): Required<ByteRange> {
  const placeOf = (place: number) => {
    if (!Number.isInteger(place)) throw new UsageError(`a place in a file is a whole number, not ${place}`);
    return place < 0 ? Math.max(0, size + place) : Math.min(size, place);
  };
  return { start: placeOf(start), end: placeOf(end ?? size) };
}

function labelsOf({ content, iri, name, type, graph }: FileSource): Omit<FileInfo, 'size' | 'sha256'> {
  const own: { name?: string; type?: string } = content instanceof Blob ? content : {};
  return {
    iri: iri === undefined ? `urn:uuid:${randomUuid()}` : iriOf(iri),
    name: name || own.name || undefined,
    type: type || own.type || DEFAULT_TYPE,
    graph: graph === undefined ? undefined : iriOf(graph),
  };
}

function iriOf(name: FileName): string {
  if (typeof name === 'string') return name;
  if (name?.termType === 'NamedNode') return name.value;
  throw new UsageError('a file and its graph are named by an IRI or a named node');
}

async function* paced(chunks: AsyncIterable<Uint8Array>, deadline: Deadline): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    await deadline.pause();
    yield chunk;
  }
}
