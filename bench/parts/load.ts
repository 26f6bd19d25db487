import { ENGINES, loadedEngines, OXIGRAPHS } from '../engines/loaded-engines.js';
import type { Figure, Part } from '../harness/part.js';
import { formatNumber } from '../harness/timing.js';

const PEERS = [...OXIGRAPHS, 'virtuoso', 'comunica'] as const;

export const loadPart: Part = async (context) => {
  const engines = await loadedEngines(context, ['trimaranBare', 'trimaran', ...PEERS]);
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
    caption: `One load of ${formatNumber(context.triples)} triples from an N-Triples file.`,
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
