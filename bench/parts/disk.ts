import { ENGINES, loadedEngines } from '../engines/loaded-engines.js';
import type { Part } from '../harness/part.js';
import { formatNumber } from '../harness/timing.js';

export const diskPart: Part = async (context) => {
  const engines = await loadedEngines(context, ['trimaranBare', 'trimaran', 'oxigraphDisk', 'virtuoso']);
  const bare = engines.get('trimaranBare')!.diskBytes! / context.triples;
  const table = {
    caption: `Space on disk after a load of ${formatNumber(context.triples)} triples.`,
    columns: ['Engine', 'MB', 'Bytes a triple'],
    rows: [...engines].map(([name, { diskBytes }]) => [
      ENGINES[name].label,
      diskBytes! / 1e6,
      diskBytes! / context.triples,
    ]),
  };
  return {
    figures: [{ name: 'Disk for a triple, without indexes', value: bare, unit: 'bytes', atMost: 40 }],
    tables: [table],
  };
};
