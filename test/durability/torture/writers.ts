/**
 * The clients that write while the server is killed. Each owns a part of the store and sends one request at a time.
 * So afterwards its part must be as its last acknowledged request left it, or as the unanswered one would.
 *
 * A writer has a `name`, `read(server)`, which gives its part's state, and `plan(state, random)`, which gives the
 * request to `send` next and the state `after` it.
 */
import { modelWith, NODE_NAMES } from '../every-index.js';

const EX = 'http://example.org/';
const GEO = 'http://www.opengis.net/ont/geosparql#';
const WORDS = ['harbour', 'sailing', 'sails', 'keel', 'Großsegel', 'mast', 'anchor', 'tide', 'knots', 'hull'];
const PLACES = 2000;
const MOST_STATEMENTS_IN_A_GRAPH = 4000;

/** Statements that concern every kind of index. */
function randomStatements(random, count) {
  const place = () => `<${EX}place${random.below(PLACES)}>`;
  const point = () => `"POINT(${random.below(360) - 180} ${random.below(180) - 90})"^^<${GEO}wktLiteral>`;
  const endings = [
    () => `<${EX}name> "${random.pick(WORDS)} ${random.pick(WORDS)} ${random.below(10_000)}"@en`,
    () => `<${GEO}asWKT> ${point()}`,
    () => `<${EX}km> "${random.below(100)}"^^<http://www.w3.org/2001/XMLSchema#integer>`,
    () => `<${EX}${random.pick(['road', 'from', 'to'])}> ${place()}`,
  ];
  return random.list(count, () => `${place()} ${random.pick(endings)()} .`);
}

const sortedSet = (lines) => [...new Set(lines)].sort();

function put(server, path, type, body) {
  return server.send(path, { method: 'PUT', headers: { 'content-type': type }, body });
}

async function get(server, path) {
  const { status, text } = await server.send(path);
  if (status !== 200 && status !== 404) throw new Error(`GET ${path} gave ${status}: ${text}`);
  return status === 200 ? text : '';
}

function graphReader(graph) {
  return async (server) => (await get(server, `/store?graph=${graph}&format=nt`)).split('\n').filter(Boolean).sort();
}

/** Small updates, which share commits with those of the other updaters. Some have two operations. */
function updater(name) {
  const graph = EX + name;
  const data = (verb, lines) => `${verb} DATA { GRAPH <${graph}> { ${lines.join(' ')} } }`;
  return {
    name,
    read: graphReader(graph),
    plan(lines, random) {
      const removed = random.chance(0.5) ? lines.filter(() => random.chance(0.05)) : [];
      const added = removed.length > 0 && random.chance(0.5) ? [] : randomStatements(random, 1 + random.below(12));
      const operations = [removed.length > 0 && data('DELETE', removed), added.length > 0 && data('INSERT', added)];
      return {
        send: (server) => server.update(operations.filter(Boolean).join(' ; ')),
        after: sortedSet([...lines.filter((line) => !removed.includes(line)), ...added]),
      };
    },
  };
}

const loader = {
  name: 'loads',
  read: graphReader(`${EX}loads`),
  plan(lines, random) {
    const added = randomStatements(random, 1 + random.below(MOST_STATEMENTS_IN_A_GRAPH / 2));
    const request = [`/store?graph=${EX}loads`, 'application/n-triples', added.join('\n')];
    if (lines.length + added.length > MOST_STATEMENTS_IN_A_GRAPH || random.chance(0.3)) {
      return { send: (server) => put(server, ...request), after: sortedSet(added) };
    }
    return { send: (server) => server.post(...request), after: sortedSet([...lines, ...added]) };
  },
};

const reindexer = {
  name: 'reindexes',
  read: () => Promise.resolve('as before'),
  plan: (state) => ({ send: (server) => server.send('/admin/reindex', { method: 'POST' }), after: state }),
};

const modelChanger = {
  name: 'models',
  read: (server) => get(server, '/admin/model'),
  plan(_text, random) {
    const names = NODE_NAMES.filter((_, position) => position === 0 || random.chance(0.6));
    const text = `${modelWith(names)}# edition ${random.below(1e9)}\n`;
    return { send: (server) => put(server, '/admin/model', 'text/turtle', text), after: text };
  },
};

const prefixChanger = {
  name: 'prefixes',
  read: async (server) => JSON.parse(await get(server, '/prefixes')).edition,
  plan(_namespace, random) {
    const edition = `${EX}${random.below(1e9)}/`;
    const request = {
      method: 'PATCH',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ edition }),
    };
    return { send: (server) => server.send('/admin/prefixes', request), after: edition };
  },
};

export const WRITERS = [updater('updates1'), updater('updates2'), loader, reindexer, modelChanger, prefixChanger];
