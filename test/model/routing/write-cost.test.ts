import { expect, test } from 'vitest';
import { compileModel } from '../../../src/model/compile-model.js';
import { schemaFaults } from '../../../src/model/compiler/schema-faults.js';
import { pathNodeKind } from '../../../src/search/path/path-node-kind.js';
import { textNodeKind } from '../../../src/search/text/text-node-kind.js';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { TINY_LIMITS } from '../../support/backends.js';
import { rounds } from '../../support/random.js';
import { openRepository, update, withPrefixes } from '../../support/repository.js';
import { filtered } from './random-models.js';
import { recorder, recordingKind } from './recording-kind.js';
import { REINDEX_QUERIES } from './reindex-queries.js';

const modelOf = (node) => `mdlc:main mdlc:node ${node} .`;
const OF_KIND_A = '[ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate :kind ; mdlc:typeFilterObject :A ]';

function isWarnedAbout(node) {
  const { warnings } = compileModel(
    { text: withPrefixes(modelOf(node)), file: 'model.ttl' },
    { kinds: [textNodeKind, pathNodeKind, recordingKind()], schemaFaults },
  );
  return warnings.some(({ cause }) => cause.includes('even a small write may have to read much of the store'));
}

/** Pairs of linked subjects, in the default graph and two named ones. */
function dataOf(pairs) {
  const triples = Array.from({ length: pairs }, (_, number) => {
    const [one, other] = [`:s${number}`, `:t${number}`];
    return `${one} :kind :A ; :name "s${number}"@en ; :link ${other} . ${other} :kind :B ; :note "t${number}" .`;
  }).join('\n');
  return `:late :name "late" . :a :link :b . ${triples} :g { ${triples} } :h { ${triples} }`;
}

/** How many different blocks a small write reads that touches every predicate. */
async function blocksRead(node, pairs) {
  const backend = new MemoryBackend();
  const repository = await openRepository({
    backend,
    nodeLimits: { ...TINY_LIMITS, children: 256 },
    kinds: [recordingKind()],
    model: modelOf(node),
    data: dataOf(pairs),
    cacheBytes: 0,
  });
  const read = new Set();
  const readBlocks = backend.readBlocks.bind(backend);
  backend.readBlocks = (ids) => {
    for (const id of ids) read.add(id);
    return readBlocks(ids);
  };
  const added = ':late :kind :A ; :link :t7, :a . :s7 :name "seventh" ; :note "odd"';
  await update(repository, `DELETE DATA { :s9 :kind :A ; :link :t9 } ; INSERT DATA { ${added} GRAPH :h { ${added} } }`);
  return read.size;
}

test.for(REINDEX_QUERIES)(
  'the warning about cost is left out ($isIncremental) for $text',
  ({ text, isIncremental }) => {
    expect(isWarnedAbout(recorder(':index', text))).toBe(!isIncremental);
  },
);

const textIndex = '[ mdlc:type mdlc:luceneNode ]';
const byQuery = (where) => recorder(':index', `SELECT * { ${where} }`);
const USUAL_NODES = [
  filtered(OF_KIND_A, '[ mdlc:type mdlc:pathSearchNode ]'),
  byQuery('?s :name ?o OPTIONAL { ?s :note ?note } MINUS { ?s :link/:kind :B } BIND(:name AS ?p)'),
  byQuery('?s :note ?o { SELECT ?s { ?other :link ?s } GROUP BY ?s } BIND(:note AS ?p)'),
];
/** Each case loads two stores, so these are measured only in a thorough run. */
const FURTHER_NODES = [
  filtered(OF_KIND_A, textIndex),
  byQuery('{ GRAPH ?c { ?s ?p ?o } } UNION { ?s ?p ?o } ?s :kind :A FILTER(isLiteral(?o))'),
  byQuery('?s ?p ?o ; :link/:link* :b FILTER NOT EXISTS { ?s :kind :B }'),
  ...REINDEX_QUERIES.map(({ text }) => recorder(':index', text)),
];

test.for(rounds(1) > 1 ? [...USUAL_NODES, ...FURTHER_NODES] : USUAL_NODES)(
  'a small write reads more of a larger store only if the model has a warning: %s',
  async (node) => {
    // In a much smaller store, a scan is as cheap as look-ups, and the planner takes that.
    const [small, large] = [await blocksRead(node, 200), await blocksRead(node, 1000)];
    expect(large > 2 * small, `${small} blocks, then ${large}`).toBe(isWarnedAbout(node));
  },
);
