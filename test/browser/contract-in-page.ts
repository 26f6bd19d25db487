import { IndexedDbBackend } from '../../src/storage/backends/indexeddb/indexeddb-backend.js';
import { testStoreOn } from '../store/store-contract.js';

export { runTests } from './vitest-in-page.js';

/** Larger than elsewhere, since each block that is read or staged is a call into another process. */
const nodeLimits = { leafBytes: 400, leafRows: 24, children: 4, heldLeaves: 6 };

testStoreOn(() => IndexedDbBackend.open(crypto.randomUUID()), { nodeLimits, quadsPerStep: 20, cacheBytes: 30_000 });
