import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { TINY_LIMITS } from '../../support/backends.js';
import { openRepository, sortedRowsOf, update } from '../../support/repository.js';

export const EVERY_INDEX = `
  mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node :text, :infix, :links, :legs ] .
  :text mdlc:type mdlc:luceneNode .
  :infix mdlc:type mdlc:luceneNode ; search:indexid :infix ; mdlc:engine mdlc:flexSearchEngine .
  :links mdlc:type mdlc:filterNode ;
    mdlc:paramFilter [ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate :next ] ;
    mdlc:paramLink [ mdlc:type mdlc:pathSearchNode ] .
  :legs mdlc:type mdlc:pathSearchNode ; search:indexid :legs ;
    mdlc:edgeQuery "SELECT ?start ?end ?size { ?start <http://example.org/next> ?end ; <http://example.org/size> ?size }" .`;

/** Statements for each kind of index. All their terms but the predicates belong to this number alone. */
export function item(number) {
  const shape = `"POINT(${number / 1000} 1)"^^<http://www.opengis.net/ont/geosparql#wktLiteral>`;
  return `:s${number} :label "o'neill pear${number} ripe" ; :next :o${number} ; :size ${number} ;
    <http://www.opengis.net/ont/geosparql#asWKT> ${shape} . GRAPH :g${number} { :s${number} :note "note${number}" }`;
}

export const items = (from, to) => Array.from({ length: to - from }, (_, offset) => item(from + offset)).join('\n');

/** Its words have arrived in another order than a rebuild gives them. */
export async function storeWithEverySection(options = {}) {
  const backend = new MemoryBackend();
  const repository = await openRepository({ backend, nodeLimits: TINY_LIMITS, model: EVERY_INDEX, ...options });
  await update(repository, `INSERT DATA { ${items(10, 20)} }`);
  await update(repository, `INSERT DATA { ${items(0, 10)} }; DELETE DATA { ${items(18, 20)} }`);
  await repository.changePrefixes({ mine: 'http://example.org/mine/' });
  await repository.loadCorpus({
    words: { content: 'Bees\t0\t1\t1\n<http://example.org/bee>\t1\t1\t1\n' },
    docs: { content: '1\tBees fly.\n' },
  });
  return { backend, repository };
}

/** What a user can see of each section. */
export async function everythingIn(repository) {
  const { quads, indexes, corpus } = await repository.status();
  return {
    counts: { quads, corpus, entries: indexes.map(({ entries }) => entries) },
    model: (await repository.model()).source.text,
    prefixes: await repository.prefixes(),
    statements: await sortedRowsOf(repository, 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }'),
    found: await sortedRowsOf(repository, 'SELECT ?s { ?s search:matches [ search:query "ripe" ] }'),
    records: await sortedRowsOf(repository, 'SELECT ?t { ?t ql:contains-word "bees" }'),
  };
}
