import { DataError } from '../../rdf/errors.js';
import { concatBytes, startsWithBytes } from './bytes.js';
import { gunzip } from './gunzip.js';
import { peek } from './peek.js';

interface Container {
  readonly label: string;
  readonly signature: string;
  readonly offset?: number;
  /** Without it, the container is only recognized, to be refused by name. */
  readonly open?: (bytes: AsyncIterable<Uint8Array>, file?: string) => AsyncGenerator<Uint8Array>;
}

const CONTAINERS: readonly Container[] = [
  { label: 'gzip', signature: '\x1F\x8B', open: gunzip },
  ...[...'123456789'].map((blockSize) => ({ label: 'bzip2', signature: `BZh${blockSize}1AY&SY` })),
  { label: 'xz', signature: '\xFD7zXZ\0' },
  { label: 'Zstandard', signature: '\x28\xB5\x2F\xFD' },
  { label: 'LZ4', signature: '\x04\x22\x4D\x18' },
  { label: 'Unix compress', signature: '\x1F\x9D' },
  { label: 'zip', signature: 'PK\x03\x04' },
  { label: '7z', signature: '7z\xBC\xAF\x27\x1C' },
  { label: 'tar', signature: 'ustar\0', offset: 257 },
  { label: 'tar', signature: 'ustar  \0', offset: 257 },
  { label: 'HDT', signature: '$HDT' },
];

const SIGNATURES_END = Math.max(...CONTAINERS.map(({ signature, offset = 0 }) => offset + signature.length));

/** A `.gz` file may be gzipped again in transit. There must be a limit: a gzip file can contain itself. */
const MAX_LAYERS = 3;

/** Undoes whatever compression the first bytes show. */
export async function* decompress(
  bytes: AsyncGenerator<Uint8Array>,
  file: string | undefined,
  layers = 0,
): AsyncGenerator<Uint8Array> {
  const { head, all, close } = await peek(bytes, SIGNATURES_END);
  try {
    const start = concatBytes(head);
    const container = CONTAINERS.find(({ signature, offset }) => startsWithBytes(start.subarray(offset), signature));
    if (!container) {
      yield* all;
      return;
    }

    const place = { file };
    if (!container.open) {
      throw new DataError(`${container.label} files are not supported; give the RDF text, plain or gzipped`, { place });
    }
    if (layers === MAX_LAYERS) throw new DataError(`the data is compressed more than ${MAX_LAYERS} times`, { place });
    yield* decompress(container.open(all, file), file, layers + 1);
  } finally {
    await close();
  }
}
