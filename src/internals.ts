/**
 * What the benchmark, the conformance suites and the tests of threads call beneath the public API. It is built with the
 * entry points, so that they run the very code that ships, but it is neither exported nor packed.
 */
export { Deadline } from './base/deadline.js';
export { readRdf } from './formats/read-rdf.js';
export { isGraphAnswer } from './formats/results/answer.js';
export { readResults } from './formats/results/read-results.js';
export { resultFormatByMediaType } from './formats/results/result-formats.js';
export { writeJson } from './formats/results/write-json.js';
export { writeRdf } from './formats/write-rdf.js';
export { SharedThreads } from './host/threads/shared-threads.js';
export { Repository } from './repository/repository.js';
export { parseQuery, parseUpdate } from './repository/requests/request.js';
export { parseLucene } from './search/text/query/parse-lucene.js';
export { openSearcher } from './search/text/text-settings.js';
export { MemoryBackend } from './storage/backends/memory-backend.js';
export { MongoBackend } from './storage/backends/mongodb/mongo-backend.js';
export { Store } from './store/store.js';
