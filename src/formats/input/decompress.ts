import { concatBytes, startsWithBytes } from '../../base/bytes.js';
import { DataError } from '../../base/errors.js';
import { FIXED_LIMITS, pastFixedLimit } from '../../base/limits.js';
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
  ...[...'123456789'].map((blockSize) => ({ label: 'bzip2', signature: `BZh${blockSize}1AY&SY`, open: openBzip2 })),
  { label: 'bzip2', signature: '\x17rE8P\x90\0\0\0\0', offset: 4, open: openBzip2 }, // starts with an empty stream
  { label: 'xz', signature: '\xFD7zXZ\0', open: openXz },
  { label: 'Zstandard', signature: '\x28\xB5\x2F\xFD' },
  { label: 'LZ4', signature: '\x04\x22\x4D\x18' },
  { label: 'Unix compress', signature: '\x1F\x9D' },
  { label: 'zip', signature: 'PK\x03\x04' },
  { label: '7z', signature: '7z\xBC\xAF\x27\x1C' },
  { label: 'tar', signature: 'ustar\0', offset: 257 },
  { label: 'tar', signature: 'ustar  \0', offset: 257 },
];

async function* openBzip2(bytes: AsyncIterable<Uint8Array>, file?: string): AsyncGenerator<Uint8Array> {
  yield* (await import('./bunzip2.js')).bunzip2(bytes, file);
}

async function* openXz(bytes: AsyncIterable<Uint8Array>, file?: string): AsyncGenerator<Uint8Array> {
  yield* (await import('./unxz.js')).unxz(bytes, file);
}

const SIGNATURES_END = Math.max(...CONTAINERS.map(({ signature, offset = 0 }) => offset + signature.length));

/** Undoes whatever compression the first bytes show. */
export async function* decompress(
  bytes: AsyncGenerator<Uint8Array>,
  file: string | undefined,
  layers: readonly Container[] = [],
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
      throw new DataError(
        `${container.label} files are not supported; give what this one holds, plain or as gzip, bzip2 or xz`,
        { place },
      );
    }
    // The xz decoder serves one stream at a time, so the inner would wait for the outer for ever.
    if (container.open === openXz && layers.includes(container))
      throw new DataError('the data is compressed with xz twice; unpack it once first', { place });
    // A `.gz` file may be gzipped again in transit, but a gzip file can also contain itself.
    if (layers.length === FIXED_LIMITS.compressionLayers.default)
      throw new DataError(pastFixedLimit('the data is compressed too many times', 'compressionLayers'), { place });
    yield* decompress(container.open(all, file), file, [...layers, container]);
  } finally {
    await close();
  }
}
