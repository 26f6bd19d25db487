import { Repository } from '../../dist/index.js';
import { lubmFile } from '../data/datasets.js';
import { loadStore, NO_INDEXES, readAnswer } from '../engines/trimaran.js';
import type { Figure, Part } from '../harness/part.js';
import { formatNumber, type Sample, timeOnce, timeRepeatedly } from '../harness/timing.js';

const QUERY = `PREFIX void: <http://rdfs.org/ns/void#>
  SELECT ?class ?property FROM <urn:trimaran:void> { [] void:class ?class ; void:propertyPartition/void:property ?property }`;

export const voidPart: Part = async (context) => {
  const [file, location] = [await lubmFile(context.triples), context.scratchFolder()];
  const load = await timeOnce(() => loadStore(location, file, NO_INDEXES));
  const repository = await Repository.open({ location, readOnly: true });
  context.atEnd(() => repository.close());

  let statements = 0;
  const describing = await timeOnce(async () => (statements = await readAnswer(await repository.voidDescription())));
  const query = async () => {
    if ((await readAnswer(await repository.query(QUERY))) === 0) throw new Error('the description has no classes');
  };
  const samples: [string, Sample][] = [
    ['Load, with no indexes', load],
    ['Describe, in a store that was just opened', describing],
    ['Query the description, the first time', await timeOnce(query)],
    ['Query it again', await timeRepeatedly(query)],
  ];
  const figure: Figure = {
    name: 'Describing in VoID, as a share of the load',
    value: (100 * describing.wall) / load.wall,
    unit: '%',
    atMost: 100,
  };
  const table = {
    caption: `Milliseconds on ${formatNumber(context.triples)} triples, whose description has ${formatNumber(statements)} statements.`,
    columns: ['Work', 'Time', 'CPU'],
    rows: samples.map(([name, { wall, cpu }]) => [name, wall, cpu]),
  };
  return { figures: [figure], tables: [table] };
};
