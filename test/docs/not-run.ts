/** The blocks that the tests of the manual do not run. `has` is a piece of the block's text. */
const INSTALLS = 'it installs, builds or tests this project, which CI does';
const BROWSER = 'it needs a browser; test/browser runs the same calls in one';

export const NOT_RUN = [
  { file: 'README.md', has: 'npm start', reason: INSTALLS },
  { file: 'docs/architecture.md', has: 'write:  parse', reason: 'it is a diagram' },
  { file: 'docs/browser.md', has: "location: 'notes', model", reason: BROWSER },
  { file: 'docs/browser.md', has: 'import { openInWorker }', reason: BROWSER },
  { file: 'docs/browser.md', has: 'serveRepository(', reason: BROWSER },
  { file: 'docs/conformance.md', has: 'npm run conformance', reason: 'it needs the W3C suites; CI runs it' },
  { file: 'docs/console.md', has: 'default> ', reason: 'it shows a terminal; test/cli/console drives one' },
  { file: 'docs/deploying.md', has: 'docker build', reason: 'it needs Docker' },
  { file: 'docs/deploying.md', has: 'systemctl', reason: 'it needs systemd and root' },
  { file: 'docs/events.md', has: 'curl -N', reason: 'the stream never ends' },
  { file: 'docs/events.md', has: 'new EventSource', reason: 'it needs a browser' },
  { file: 'docs/migrating.md', has: 'qendpoint/', reason: 'it needs a running qEndpoint' },
  { file: 'docs/migrating.md', has: 'olympics.nt.xz', reason: "it needs QLever's example data" },
  { file: 'docs/migrating.md', has: 'tdb2.tdbdump', reason: 'it needs Jena' },
  { file: 'docs/opensearch.md', has: 'npm install', reason: 'it needs OpenSearch' },
  { file: 'docs/performance.md', has: 'npm run bench', reason: 'it runs the benchmark' },
  { file: 'docs/remote.md', has: 'SERVICE <https://', reason: 'it calls Wikidata' },
  { file: 'docs/scaling.md', has: 'mongodb://', reason: 'it needs MongoDB' },
];

export const listsBlock = (entry, page, block) => entry.file === page.file && block.text.includes(entry.has);

export const isListed = (page, block) => NOT_RUN.some((entry) => listsBlock(entry, page, block));
