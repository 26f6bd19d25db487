/**
 * What the benchmark, the conformance suites and the tests of threads call beneath the public API. It is built with the
 * entry points, so that they run the very code that ships, but it is neither exported nor packed.
 */

// test/conformance/ parses and reads without a store.
export { readRdf } from './formats/read-rdf.js';
export { readResults } from './formats/results/read-results.js';
export { resultFormatByMediaType } from './formats/results/result-formats.js';
export { parseQuery, parseUpdate } from './repository/requests/request.js';

// test/host/threads/ starts the built worker.
export { SharedThreads } from './host/threads/shared-threads.js';

// bench/stopping/ writes answers as a server does.
export { isGraphAnswer } from './formats/results/answer.js';
export { writeJson } from './formats/results/write-json.js';
export { writeRdf } from './formats/write-rdf.js';

// bench/ opens a back end of its own, which the public `Repository` does not take.
export { Repository } from './repository/repository.js';
export { MemoryBackend } from './storage/backends/memory-backend.js';
export { MongoBackend } from './storage/backends/mongodb/mongo-backend.js';

// bench/text/ asks the text engine without SPARQL.
export { Deadline } from './base/deadline.js';
export { parseLucene } from './search/text/query/parse-lucene.js';
export { openSearcher } from './search/text/text-settings.js';
export { Store } from './store/store.js';
