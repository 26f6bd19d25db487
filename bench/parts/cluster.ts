import { MongoClient } from 'mongodb';
import { Repository } from '../../dist/index.js';
import { MongoBackend, Repository as CoreRepository } from '../../dist/internals.js';
import { startReplicaSet, startShardedCluster } from '../../test/cluster/servers/mongodb.js';
import { lubmFile } from '../data/datasets.js';
import { loadStore, readAnswer } from '../engines/trimaran.js';
import type { Figure, Part, PartContext } from '../harness/part.js';
import { formatNumber, geometricMean, median, timeOnce } from '../harness/timing.js';
import { chooseQueries } from '../queries/all.js';

const SETUPS = [
  { name: 'replica set', start: () => startReplicaSet({ size: 3 }) },
  { name: 'two shards', start: startShardedCluster },
];
const ALLOWED_FACTOR = 1.5;
const SCAN = 'SELECT * { ?s ?p ?o }';
const WARM_UP_RUNS = 2;
const [FEWEST_RUNS, MOST_RUNS, MILLISECONDS_PER_QUERY] = [5, 300, 500];
const WRITE_MILLISECONDS = 4000;

interface WarmTimes {
  readonly name: string;
  readonly lmdb: number;
  readonly mongodb: number;
  readonly roundTrip: number;
}

export const clusterPart: Part = async (context) => {
  const [file, folder] = [await lubmFile(context.triples), context.scratchFolder()];
  await loadStore(folder, file);
  const measured: Awaited<ReturnType<typeof measure>>[] = [];
  for (const { name, start } of SETUPS) {
    const servers = await start();
    try {
      context.log(name);
      measured.push(await measure(context, name, servers.newAddress(), { file, folder }));
    } finally {
      await servers.stop();
    }
  }
  const table = {
    caption: `On ${formatNumber(context.triples)} triples with the default model.`,
    columns: ['Figure', ...SETUPS.map(({ name }) => `MongoDB, ${name}`)],
    rows: Object.keys(measured[0].rows).map((row) => [row, ...measured.map(({ rows }) => rows[row])]),
  };
  return { figures: measured.flatMap(({ figures }) => figures), tables: [table] };
};

async function measure(context: PartContext, setup: string, address: string, data: { file: string; folder: string }) {
  const load = await timeOnce(() => loadStore(address, data.file));
  const scan = await coldScan(address);
  const warm = await warmQueries(context, address, data.folder);
  const shares = warm.map(({ lmdb, mongodb, roundTrip }) => (100 * mongodb) / (ALLOWED_FACTOR * lmdb + roundTrip));
  const figures: Figure[] = [
    {
      name: `MongoDB, ${setup}: warm time, of 1.5 times LMDB's plus a round trip`,
      value: geometricMean(shares),
      unit: '%',
      atMost: 100,
    },
    {
      name: `MongoDB, ${setup}: blocks for each round trip of a cold scan`,
      value: scan.blocks / scan.roundTrips,
      unit: 'blocks',
      atLeast: 32,
    },
  ];
  const rows: Record<string, string | number> = {
    'Load, s': load.wall / 1000,
    'Disk for a triple, bytes': scan.bytes / context.triples,
    'Cold scan of all triples, s': scan.wall / 1000,
    'Its blocks': scan.blocks,
    'Its round trips': scan.roundTrips,
    'A bare round trip, ms': median(warm.map(({ roundTrip }) => roundTrip)),
    'What MongoDB adds to the median warm query, ms': median(warm.map(({ lmdb, mongodb }) => mongodb - lmdb)),
    'Warm queries within the bound': `${shares.filter((share) => share <= 100).length} of ${shares.length}`,
    'The worst of them, % of the bound': Math.max(...shares),
    'Single inserts a second, one writer': await insertsPerSecond(address, { writers: 1, clients: 1 }),
    'The same, two writers that race': await insertsPerSecond(address, { writers: 2, clients: 1 }),
    'The same, two writers with 16 clients each': await insertsPerSecond(address, { writers: 2, clients: 16 }),
  };
  return { figures, rows };
}

async function coldScan(address: string) {
  const backend = await MongoBackend.open(address);
  const repository = await CoreRepository.open({ backend, readOnly: true });
  const counts = { blocks: 0, roundTrips: 1 }; // the first is for the root
  const readBlocks = backend.readBlocks.bind(backend);
  backend.readBlocks = (ids) => {
    counts.blocks += ids.length;
    counts.roundTrips++;
    return readBlocks(ids);
  };
  try {
    const { wall } = await timeOnce(async () => readAnswer(await repository.query(SCAN)));
    return { ...counts, wall, bytes: (await backend.bytesOnDisk()) ?? NaN };
  } finally {
    await repository.close();
  }
}

/** The three take turns, so that a slow moment of the machine falls on all. */
async function warmQueries(context: PartContext, address: string, folder: string): Promise<WarmTimes[]> {
  const [onDisk, onCluster] = [
    await Repository.open({ location: folder }),
    await Repository.open({ location: address }),
  ];
  const client = new MongoClient(address);
  const roundTrip = () =>
    client
      .db()
      .collection<{ _id: string }>('roots')
      .findOne({ _id: 'default' }, { projection: { version: 1 } });
  const results: WarmTimes[] = [];
  for (const { name, text } of chooseQueries(context.only).filter(({ dataset }) => dataset === 'lubm')) {
    const [runOnDisk, runOnCluster] = [onDisk, onCluster].map(
      (store) => async () => readAnswer(await store.query(text)),
    );
    if ((await runOnDisk()) !== (await runOnCluster())) throw new Error(`the answers to ${name} differ`);
    const [lmdb, mongodb, bare] = await mediansInTurns([runOnDisk, runOnCluster, roundTrip]);
    context.log(`${name}: ${[lmdb, mongodb, bare].map(formatNumber).join(', ')} ms`);
    results.push({ name, lmdb, mongodb, roundTrip: bare });
  }
  await Promise.all([onDisk.close(), onCluster.close(), client.close()]);
  return results;
}

async function mediansInTurns(works: readonly (() => Promise<unknown>)[]): Promise<number[]> {
  const times = works.map((): number[] => []);
  const end = performance.now() + MILLISECONDS_PER_QUERY;
  for (let run = -WARM_UP_RUNS; run < FEWEST_RUNS || (run < MOST_RUNS && performance.now() < end); run++) {
    for (const [place, work] of works.entries()) {
      const { wall } = await timeOnce(work);
      if (run >= 0) times[place].push(wall);
    }
  }
  return times.map(median);
}

async function insertsPerSecond(address: string, { writers, clients }: { writers: number; clients: number }) {
  const repositories = await Promise.all(Array.from({ length: writers }, () => Repository.open({ location: address })));
  let inserts = 0;
  async function keepInserting(repository: Repository, until: number) {
    while (performance.now() < until) {
      await repository.update(`INSERT DATA { <urn:${crypto.randomUUID()}> <urn:label> "insert ${inserts++}" }`);
    }
  }
  async function round() {
    const [started, before] = [performance.now(), inserts];
    const everyClient = repositories.flatMap((repository) => Array<Repository>(clients).fill(repository));
    await Promise.all(everyClient.map((repository) => keepInserting(repository, started + WRITE_MILLISECONDS)));
    return (1000 * (inserts - before)) / (performance.now() - started);
  }
  await round(); // fills the caches
  const rate = await round();
  await Promise.all(repositories.map((repository) => repository.close()));
  return rate;
}
