/**
 * Times shortestPath between near nodes on 50,000 and on 5,000,000 edges (or as many as the argument says).
 * Exits with 1 if the larger graph takes more than twice as long.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Repository } from '../../dist/index.js';

const SIZES = [50_000, Number(process.argv[2] ?? 5_000_000)];
const DEGREE = 5;
/** A node links to one node in each of `DEGREE` stretches ahead of it on a ring, so both graphs look alike close up. */
const STRETCH = 200;
const HOPS = 5;
const SEARCHES = 200;
const NODES_PER_SOURCE = 10_000;

const MODEL = `@prefix mdlc: <http://the-qa-company.com/modelcompiler/> .
  mdlc:main mdlc:node [ mdlc:type mdlc:pathSearchNode ; mdlc:edgeQuery "SELECT ?start ?end { ?start <urn:to> ?end }" ] .`;
const EDGE_SOURCES = { 'a path index': '', 'a triple pattern': '{ ?start <urn:to> ?end }' };

function scramble(number) {
  const mixed = Math.imul(number ^ (number >>> 15), 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) >>> 4;
}

function neighbour(node, link, nodes) {
  return (node + 1 + link * STRETCH + (scramble(node * DEGREE + link) % STRETCH)) % nodes;
}

function* sources(nodes) {
  for (let first = 0; first < nodes; first += NODES_PER_SOURCE) {
    const lines = [];
    for (let node = first; node < Math.min(nodes, first + NODES_PER_SOURCE); node++) {
      for (let link = 0; link < DEGREE; link++) {
        lines.push(`<urn:n${node}> <urn:to> <urn:n${neighbour(node, link, nodes)}> .\n`);
      }
    }
    yield { content: lines.join(''), syntax: 'nt' };
  }
}

/** In milliseconds of CPU time. The target is a random walk of `HOPS` edges away from a random source. */
async function timeSearch({ repository, nodes }, edges, seed) {
  const source = scramble(seed + 1) % nodes;
  let target = source;
  for (let hop = 0; hop < HOPS; hop++) target = neighbour(target, scramble(seed * HOPS + hop) % DEGREE, nodes);
  const started = process.cpuUsage();
  const result = await repository.query(`SELECT * { SERVICE pathSearch: {
    [] pathSearch:algorithm pathSearch:shortestPath ; pathSearch:source <urn:n${source}> ; pathSearch:target <urn:n${target}> ;
       pathSearch:start ?start ; pathSearch:end ?end ; pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge .
    ${edges} } }`);
  const { length } = await result.toArray();
  if (length === 0 || length > HOPS) throw new Error(`the path from ${source} to ${target} has ${length} edges`);
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1000;
}

/** The graphs take turns, so that a busy machine slows both alike. */
async function medianTimes(graphs, edges, firstSeed) {
  const times = graphs.map(() => []);
  for (let seed = firstSeed; seed < firstSeed + SEARCHES; seed++) {
    for (const [position, graph] of graphs.entries()) times[position].push(await timeSearch(graph, edges, seed));
  }
  return times.map((own) => own.sort((left, right) => left - right)[SEARCHES / 2]);
}

const directory = mkdtempSync(join(tmpdir(), 'trimaran-paths-'));
try {
  const graphs = [];
  for (const [position, size] of SIZES.entries()) {
    const [location, nodes] = [join(directory, String(position)), size / DEGREE];
    const loading = await Repository.open({ location, model: { text: MODEL } });
    await loading.load(sources(nodes));
    await loading.close();
    graphs.push({ repository: await Repository.open({ location }), nodes }); // with an empty cache
  }
  for (const [name, edges] of Object.entries(EDGE_SOURCES)) {
    await medianTimes(graphs, edges, SEARCHES); // other pairs, to warm the code up
    for (const round of ['new pairs', 'the same again']) {
      const [small, large] = await medianTimes(graphs, edges, 0);
      const times = `${small.toFixed(2)} ms and ${large.toFixed(2)} ms`;
      console.log(`${name}, ${round}: ${times} on ${SIZES.join(' and ')} edges, ratio ${(large / small).toFixed(2)}`);
      if (large > 2 * small) process.exitCode = 1;
    }
  }
  for (const { repository } of graphs) await repository.close();
} finally {
  rmSync(directory, { recursive: true });
}
