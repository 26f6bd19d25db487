/** Small requests over HTTP against a bare express route, and heavy ones from one client and from two. */
import { fileURLToPath } from 'node:url';
import { lubmFile } from '../data/datasets.js';
import { generateLubm, UB } from '../data/lubm.js';
import type { Server } from '../engines/http-client.js';
import { serve, startServer } from '../engines/trimaran-server.js';
import { loadStore, NO_INDEXES } from '../engines/trimaran.js';
import type { Part } from '../harness/part.js';
import { stopProcess } from '../harness/processes.js';
import { median } from '../harness/timing.js';
import { measureRate, queryRequest, type Rate, type Traffic } from './clients.js';

const CLIENTS = 8;
/** V8 has compiled the path of a request after some thousands of them. */
const WARM_UP = { requests: 10_000, mostRounds: 15 };
const ROUND_MS = 1000;
/** The cases take turns, so that a slow spell of the machine falls on all of them. */
const ROUNDS = 5;
const SUBJECTS_FROM_TRIPLES = 200_000;

const HEAVY = `PREFIX ub: <${UB}>
  SELECT (COUNT(DISTINCT ?b) AS ?n) { ?a ub:takesCourse ?c . ?b ub:takesCourse ?c . ?a ub:advisor ?p FILTER(?a != ?b) }`;

const lookUp = (subject: string) => `PREFIX ub: <${UB}> SELECT ?name { ${subject} ub:name ?name }`;

export const requestsPart: Part = async ({ triples, scratchFolder, log }) => {
  const location = scratchFolder();
  await loadStore(location, await lubmFile(triples), NO_INDEXES);
  const trimaran = await serve(location);
  const express = await startServer([fileURLToPath(new URL('bare-express.js', import.meta.url))]);

  const subjects = namedSubjects(Math.min(triples, SUBJECTS_FROM_TRIPLES));
  let sent = 0;
  // A comment keeps the texts distinct when the subjects come round again. A limit gives each a shape of its own too.
  const distinctText = () => `${lookUp(subjects[sent % subjects.length])} # ${++sent}`;
  const distinctShape = () => `${lookUp(subjects[sent % subjects.length])} LIMIT ${++sent}`;
  const traffic = (clients: number, text: () => string): Traffic => ({
    clients,
    request: (url) => queryRequest(url, text()),
  });
  const cases: Case[] = [
    { name: 'Bare express', server: express, traffic: traffic(CLIENTS, () => lookUp(subjects[0])) },
    { name: 'Look-up, one text', server: trimaran, traffic: traffic(CLIENTS, () => lookUp(subjects[0])) },
    { name: 'Look-up, distinct texts', server: trimaran, traffic: traffic(CLIENTS, distinctText) },
    { name: 'Look-up, distinct shapes', server: trimaran, traffic: traffic(CLIENTS, distinctShape) },
    { name: 'Heavy query, one client', server: trimaran, traffic: traffic(1, () => HEAVY) },
    { name: 'Heavy query, two clients', server: trimaran, traffic: traffic(2, () => HEAVY) },
  ];

  try {
    log('sending requests');
    const rates = await measureInTurns(cases);
    const [bare, repeated, distinct, , oneHeavy, twoHeavy] = rates.map(({ perSecond }) => perSecond);
    return {
      figures: [
        {
          name: 'Requests with one text, against bare express',
          value: (100 * repeated) / bare,
          unit: '%',
          atLeast: 60,
        },
        {
          name: 'Requests with distinct texts, against bare express',
          value: (100 * distinct) / bare,
          unit: '%',
          atLeast: 30,
        },
        { name: 'Heavy queries, two clients against one', value: twoHeavy / oneHeavy, unit: '×', atLeast: 1.6 },
      ],
      tables: [
        {
          caption: `Requests over kept connections: medians of ${ROUNDS} rounds, with the server's CPU time.`,
          columns: ['Case', 'Clients', 'Requests a second', 'CPU a request, µs'],
          rows: cases.map(({ name, traffic }, row) => [name, traffic.clients, rates[row].perSecond, rates[row].cpu]),
        },
      ],
    };
  } finally {
    await Promise.all([stopProcess(trimaran.process), stopProcess(express.process)]);
  }
};

interface Case {
  readonly name: string;
  readonly server: Server;
  readonly traffic: Traffic;
}

async function measureInTurns(cases: readonly Case[]): Promise<Rate[]> {
  for (const each of cases) await warmUp(each);
  const samples = cases.map((): Rate[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [position, { server, traffic }] of cases.entries()) {
      samples[position].push(await measureRate(server, traffic, ROUND_MS));
    }
  }
  return samples.map((rates) => ({
    perSecond: median(rates.map(({ perSecond }) => perSecond)),
    cpu: median(rates.map(({ cpu }) => cpu)),
  }));
}

async function warmUp({ server, traffic }: Case): Promise<void> {
  const rounds = traffic.clients === CLIENTS ? WARM_UP.mostRounds : 2;
  for (let round = 0, answered = 0; round < rounds && answered < WARM_UP.requests; round++) {
    answered += ((await measureRate(server, traffic, ROUND_MS)).perSecond * ROUND_MS) / 1000;
  }
}

function namedSubjects(triples: number): string[] {
  const lines = [...generateLubm(triples)].flatMap((text) => text.split('\n'));
  return lines.filter((line) => line.includes(` <${UB}name> `)).map((line) => line.slice(0, line.indexOf(' ')));
}
