/** What the clients of the soak do, over and over. Each action throws if an answer is wrong. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { client } from '../support/client.js';
import { ENDLESS_QUERY, HUGE_QUERY } from '../support/product.js';
import type { seededRandom } from '../support/random.js';
import { ACCOUNTS, GROUPS, ITEMS, OPENING_BALANCE, range, WORDS } from './data.js';

export interface Turn {
  readonly url: string;
  readonly random: ReturnType<typeof seededRandom>;
  /** The client's own number. What it writes under that, no other client touches. */
  readonly self: number;
  readonly round: number;
}

const pathOf = (query: string) => `/sparql?${new URLSearchParams({ query, format: 'csv' })}`;

async function send(url: string, statuses: number[], request: RequestInit = {}): Promise<string> {
  const response = await fetch(url, request);
  const text = await response.text();
  assert.ok(statuses.includes(response.status), `status ${response.status}: ${text.slice(0, 500)}`);
  return text;
}

async function rows(url: string, query: string): Promise<string[]> {
  return (await send(url + pathOf(query), [200])).split('\r\n').slice(1, -1);
}

function update(url: string, text: string): Promise<string> {
  return send(`${url}/sparql`, [204], { method: 'POST', body: new URLSearchParams({ update: text }) });
}

function search(url: string, word: string): Promise<string[]> {
  return rows(url, `SELECT ?s { ?s search:matches [ search:query "${word}" ] }`);
}

async function lookUp({ url, random }: Turn) {
  const item = random.below(ITEMS);
  const found = await rows(url, `SELECT ?rank ?group { <urn:item${item}> <urn:rank> ?rank ; <urn:group> ?group }`);
  assert.deepEqual(found, [`${item},urn:group${item % GROUPS}`]);
}

async function aggregate({ url, random }: Turn) {
  const perGroup = 1 + random.below(ITEMS / GROUPS);
  const pattern = `?item <urn:group> ?group ; <urn:rank> ?rank FILTER(?rank < ${perGroup * GROUPS})`;
  const counts = await rows(url, `SELECT (COUNT(*) AS ?n) { ${pattern} } GROUP BY ?group`);
  assert.deepEqual(counts, Array(GROUPS).fill(String(perGroup)));
}

async function readLongAnswer({ url }: Turn) {
  const found = await rows(url, 'SELECT ?item ?rank { ?item <urn:rank> ?rank } ORDER BY ?rank');
  assert.deepEqual(
    found,
    range(ITEMS).map((item) => `urn:item${item},${item}`),
  );
}

async function searchText({ url, random }: Turn) {
  const word = random.below(WORDS);
  const expected = range(ITEMS / WORDS).map((step) => `urn:item${word + step * WORDS}`);
  assert.deepEqual((await search(url, `word${word}`)).sort(), expected.sort());
}

async function searchPath({ url, random }: Turn) {
  const [source, length] = [random.below(ITEMS - 10), 1 + random.below(9)];
  const query = `PREFIX path: <https://qlever.cs.uni-freiburg.de/pathSearch/>
    SELECT ?to { SERVICE path: {
      [] path:algorithm path:shortestPath ; path:source <urn:item${source}> ; path:target <urn:item${source + length}> ;
         path:start ?from ; path:end ?to ; path:pathColumn ?path ; path:edgeColumn ?step .
      { ?from <urn:next> ?to }
    } } ORDER BY ?step`;
  assert.deepEqual(
    await rows(url, query),
    range(length).map((step) => `urn:item${source + step + 1}`),
  );
}

/** The balances keep their sum only if no query sees half of a write. */
async function transfer({ url, random }: Turn) {
  const add = (amount: number) => {
    const account = `<urn:account${random.below(ACCOUNTS)}>`;
    return `DELETE { ${account} <urn:balance> ?old } INSERT { ${account} <urn:balance> ?new }
      WHERE { ${account} <urn:balance> ?old BIND(?old + (${amount}) AS ?new) }`;
  };
  await update(url, `${add(-1)} ; ${add(1)}`);
}

async function audit({ url }: Turn) {
  const totals = await rows(url, 'SELECT (COUNT(*) AS ?n) (SUM(?balance) AS ?sum) { ?a <urn:balance> ?balance }');
  assert.deepEqual(totals, [`${ACCOUNTS},${ACCOUNTS * OPENING_BALANCE}`]);
}

/** The next query and the next search must see a write, also while the index is being rebuilt. */
async function writeAndFind({ url, self, round }: Turn) {
  const subject = `urn:writer${self}`;
  const [before, now] = [round - 1, round].map((edition) => `note${self}x${edition % 100}`);
  await update(
    url,
    `DELETE DATA { <${subject}> <urn:note> "${before}" } ; INSERT DATA { <${subject}> <urn:note> "${now}" }`,
  );
  assert.deepEqual(await rows(url, `SELECT ?note { <${subject}> <urn:note> ?note }`), [now]);
  assert.deepEqual([await search(url, now), await search(url, before)], [[subject], []]);
}

async function upload({ url, random, self }: Turn) {
  const [count, edition] = [1 + random.below(2000), random.below(5)];
  const lines = range(count).map((row) => `<urn:row${self}x${row}> <urn:text> "upload${self}x${edition}" .`);
  const graph = `${url}/store?graph=urn:upload${self}`;
  await send(graph, [200, 201], { method: 'PUT', headers: { 'content-type': 'text/turtle' }, body: lines.join('\n') });
  assert.deepEqual((await send(`${graph}&format=nt`, [200])).trim().split('\n').sort(), lines.sort());
  assert.equal((await search(url, `upload${self}x${edition}`)).length, count);
  if (random.chance(0.2)) await send(graph, [204], { method: 'DELETE' });
}

async function reindex({ url }: Turn) {
  assert.equal(JSON.parse(await send(`${url}/admin/reindex`, [200], { method: 'POST' })).indexes.length, 1);
}

async function leaveEndlessQuery({ url, random }: Turn) {
  const signal = AbortSignal.timeout(random.below(300));
  await assert.rejects(fetch(url + pathOf(ENDLESS_QUERY), { signal }), { name: 'TimeoutError' });
}

async function leaveHugeAnswer({ url, random }: Turn) {
  const [response] = await once(client(url).start(pathOf(HUGE_QUERY)).end(), 'response');
  assert.equal(response.statusCode, 200);
  await sleep(random.below(300));
  response.destroy();
}

async function leaveUpload({ url, random }: Turn) {
  const graph = '/store?graph=urn:never';
  const request = client(url).start(graph, { method: 'PUT' });
  request.on('error', () => {}).write('<urn:half> <urn:of> <urn:upload> .\n');
  await sleep(random.below(300));
  request.destroy();
  await send(url + graph, [404]);
}

async function cancelByRoute({ url, self }: Turn) {
  const text = `${ENDLESS_QUERY} # of client ${self}`;
  const answer = send(url + pathOf(text), [503]);
  const cancel = async () => {
    for (;;) {
      const work = JSON.parse(await send(`${url}/admin/queries`, [200])).find((listed) => listed.text === text);
      if (work) return send(`${url}/admin/queries/${work.id}`, [200], { method: 'DELETE' });
      await sleep(20);
    }
  };
  assert.match((await Promise.all([answer, cancel()]))[0], /has cancelled/);
}

/** 50 clients in all. Those whose action is costly rest between their turns. */
export const ROLES = [
  { action: lookUp, clients: 12 },
  { action: aggregate, clients: 4 },
  { action: readLongAnswer, clients: 2, restMs: 200 },
  { action: searchText, clients: 7 },
  { action: searchPath, clients: 3, restMs: 100 },
  { action: transfer, clients: 4 },
  { action: audit, clients: 3 },
  { action: writeAndFind, clients: 7 },
  { action: upload, clients: 3, restMs: 300 },
  { action: reindex, clients: 1, restMs: 3000 },
  { action: leaveEndlessQuery, clients: 1, restMs: 500 },
  { action: leaveHugeAnswer, clients: 1, restMs: 500 },
  { action: leaveUpload, clients: 1, restMs: 200 },
  { action: cancelByRoute, clients: 1, restMs: 500 },
];
