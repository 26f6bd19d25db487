import type { Engine } from '../engines/engine.js';
import { type EngineName, ENGINES, loadAgain, loadedEngines, OXIGRAPHS } from '../engines/loaded-engines.js';
import type { Figure, Part, PartContext } from '../harness/part.js';
import { formatNumber, median, type Sample } from '../harness/timing.js';

const PEERS = [...OXIGRAPHS, 'virtuoso', 'comunica'] as const;

const ROUNDS = 3;

/** The engines take turns, so that a slow spell of the machine falls on all. Comunica is too far behind to need that. */
async function medianLoads(context: PartContext, engines: Map<EngineName, Engine>) {
  const samples = new Map([...engines].map(([name, { load }]): [EngineName, Sample[]] => [name, [load]]));
  for (let round = 1; round < ROUNDS; round++) {
    for (const [name, loads] of samples) if (name !== 'comunica') loads.push(await loadAgain(context, name));
  }
  return new Map(
    [...engines].map(([name, { version }]) => {
      const medianOf = (key: keyof Sample) => median(samples.get(name)!.map((sample) => sample[key]));
      return [name, { version, load: { wall: medianOf('wall'), cpu: medianOf('cpu') } }];
    }),
  );
}

export const loadPart: Part = async (context) => {
  const engines = await medianLoads(context, await loadedEngines(context, ['trimaranBare', 'trimaran', ...PEERS]));
  const [bare, indexed] = [engines.get('trimaranBare')!.load.wall, engines.get('trimaran')!.load.wall];
  const peerTimes = PEERS.flatMap((name) => engines.get(name)?.load.wall ?? []);
  const figures: Figure[] = [];
  if (peerTimes.length > 0) {
    figures.push({
      name: 'Load, against the fastest peer',
      value: Math.min(...peerTimes) / bare,
      unit: '×',
      atLeast: 2,
    });
  }
  figures.push({
    name: 'Load time that the default model adds',
    value: 100 * (indexed / bare - 1),
    unit: '%',
    atMost: 60,
  });
  const table = {
    caption: `Loading ${formatNumber(context.triples)} triples from an N-Triples file: the median of ${ROUNDS} loads, and one for Comunica.`,
    columns: ['Engine', 'Version', 'Seconds', 'CPU seconds', 'Triples a second'],
    rows: [...engines].map(([name, { version, load }]) => [
      ENGINES[name].label,
      version,
      load.wall / 1000,
      load.cpu / 1000,
      (1000 * context.triples) / load.wall,
    ]),
  };
  return { figures, tables: [table] };
};
