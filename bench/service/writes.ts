/** Durable writes under the default model, against bare LMDB's commits and native Oxigraph's updates. */
import { join } from 'node:path';
import { open } from 'lmdb';
import { Repository } from '../../dist/index.js';
import { lubmFile } from '../data/datasets.js';
import { generateLubm, UB } from '../data/lubm.js';
import { Random } from '../data/random.js';
import { personName } from '../data/words.js';
import { MissingEngine } from '../engines/engine.js';
import { serve } from '../engines/trimaran-server.js';
import { loadStore } from '../engines/trimaran.js';
import { WorkerProcess } from '../engines/worker-process.js';
import type { Figure, Part, PartContext } from '../harness/part.js';
import { stopProcess } from '../harness/processes.js';
import { median, type Sample, timeOnce } from '../harness/timing.js';
import { measureRate, type Rate, updateRequest } from './clients.js';

const CLIENTS = 32;
const WARM_UP_MS = 10_000;
const MEASURED_MS = 3000;
const TRIPLES_PER_UPDATE = 10_000;
const LARGE_UPDATES = 7;

/** The median times of an INSERT DATA, and of the DELETE DATA of the same triples. */
type UpdateTimes = Record<'insert' | 'remove', Sample>;

export const writesPart: Part = async (context) => {
  const file = await lubmFile(context.triples);
  const location = context.scratchFolder();
  await loadStore(location, file);

  context.log('single inserts');
  const { one, many } = await singleInserts(location);
  const lmdb = await bareCommits(context.scratchFolder());

  context.log('large updates');
  const blocks = blocksAfter(context.triples);
  const ours = await trimaranUpdates(location, blocks);
  const peer = await oxigraphUpdates(file, blocks, context);

  const figures: Figure[] = [
    {
      name: 'Single inserts, against bare LMDB commits',
      value: (100 * one.perSecond) / lmdb.perSecond,
      unit: '%',
      atLeast: 10,
    },
    {
      name: `Single inserts, ${CLIENTS} clients against one`,
      value: many.perSecond / one.perSecond,
      unit: '×',
      atLeast: 5,
    },
  ];
  if (peer) {
    const value = (peer.insert.wall + peer.remove.wall) / (ours.insert.wall + ours.remove.wall);
    figures.push({ name: 'Updates of 10,000 triples, against native Oxigraph', value, unit: '×', atLeast: 1 });
  }
  const rateRow = (name: string, { perSecond, cpu }: Rate) => [name, perSecond, cpu];
  const timesRow = (name: string, { insert, remove }: UpdateTimes) => [
    name,
    insert.wall,
    insert.cpu,
    remove.wall,
    remove.cpu,
  ];
  return {
    figures,
    tables: [
      {
        caption:
          'Durable writes: one triple with a new subject and a new name over HTTP, and one key in LMDB in-process.',
        columns: ['Case', 'Writes a second', 'CPU a write, µs'],
        rows: [rateRow('Bare LMDB', lmdb), rateRow('One client', one), rateRow(`${CLIENTS} clients`, many)],
      },
      {
        caption:
          'Updates of 10,000 triples in-process, in ms. Only Trimaran keeps a text index and waits for the disk.',
        columns: ['Store', 'INSERT DATA', 'CPU', 'DELETE DATA', 'CPU'],
        rows: [timesRow('Trimaran', ours), ...(peer ? [timesRow('Oxigraph, native', peer)] : [])],
      },
    ],
  };
};

async function singleInserts(location: string): Promise<{ one: Rate; many: Rate }> {
  const server = await serve(location);
  const random = new Random(1);
  let sent = 0;
  const request = (url: URL) =>
    updateRequest(
      url,
      `INSERT DATA { <http://example.org/person${sent++}> <${UB}name> "${personName(random)} ${sent}" }`,
    );
  const afterWarmUp = async (clients: number) => {
    await measureRate(server, { clients, request }, WARM_UP_MS);
    return measureRate(server, { clients, request }, MEASURED_MS);
  };
  try {
    return { one: await afterWarmUp(1), many: await afterWarmUp(CLIENTS) };
  } finally {
    await stopProcess(server.process);
  }
}

async function bareCommits(folder: string): Promise<Rate> {
  const database = open({ path: join(folder, 'bare.mdb'), noSubdir: true, overlappingSync: false });
  let commits = 0;
  const { wall, cpu } = await timeOnce(() => {
    const end = performance.now() + MEASURED_MS;
    while (performance.now() < end) database.transactionSync(() => database.putSync(commits++, 'a value'));
  });
  await database.close();
  return { perSecond: (1000 * commits) / wall, cpu: (1000 * cpu) / commits };
}

/** The triples that a larger data set would have next. */
function blocksAfter(triples: number): string[] {
  const lines: string[] = [];
  let skipped = 0;
  for (const text of generateLubm(triples + LARGE_UPDATES * TRIPLES_PER_UPDATE)) {
    for (const line of text.trimEnd().split('\n')) {
      if (skipped++ >= triples) lines.push(line);
    }
  }
  return Array.from({ length: LARGE_UPDATES }, () => lines.splice(0, TRIPLES_PER_UPDATE).join('\n'));
}

async function timeUpdates(blocks: readonly string[], update: (text: string) => Promise<Sample>): Promise<UpdateTimes> {
  const timeAll = async (operation: string): Promise<Sample> => {
    const samples: Sample[] = [];
    for (const block of blocks) samples.push(await update(`${operation} { ${block} }`));
    return { wall: median(samples.map(({ wall }) => wall)), cpu: median(samples.map(({ cpu }) => cpu)) };
  };
  return { insert: await timeAll('INSERT DATA'), remove: await timeAll('DELETE DATA') };
}

async function trimaranUpdates(location: string, blocks: readonly string[]): Promise<UpdateTimes> {
  const repository = await Repository.open({ location });
  try {
    return await timeUpdates(blocks, (text) => timeOnce(() => repository.update(text)));
  } finally {
    await repository.close();
  }
}

async function oxigraphUpdates(
  file: string,
  blocks: readonly string[],
  context: PartContext,
): Promise<UpdateTimes | undefined> {
  if (!context.wants('oxigraph-disk')) return undefined;
  let worker: WorkerProcess | undefined;
  try {
    const started = (worker = await WorkerProcess.start('oxigraph-native.py'));
    await started.call('load', file, context.scratchFolder());
    return await timeUpdates(blocks, (text) => started.call<Sample>('update', text));
  } catch (error) {
    if (!(error instanceof MissingEngine)) throw error;
    context.skip('oxigraph-disk', error.message);
    return undefined;
  } finally {
    await worker?.stop();
  }
}
