import { describe } from 'vitest';
import { LmdbBackend } from '../../src/storage/backends/lmdb/lmdb-backend.js';
import { MemoryBackend } from '../../src/storage/backends/memory-backend.js';
import { asynchronousBackend } from '../support/backends.js';
import { scratchDirectory } from '../support/scratch.js';
import { SMALL_ON_DISK } from './helpers.js';
import { testStoreOn } from './store-contract.js';

const BACKENDS = [
  { name: 'in memory', create: () => new MemoryBackend() },
  { name: 'on an asynchronous back end', create: () => asynchronousBackend() },
  { name: 'on LMDB', create: () => LmdbBackend.open(scratchDirectory()), options: SMALL_ON_DISK },
];

describe.for(BACKENDS)('a store $name', ({ create, options }) => testStoreOn(create, options));
