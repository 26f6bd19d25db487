import { Repository } from '../../dist/index.js';
import type { Part } from '../harness/part.js';
import { formatNumber } from '../harness/timing.js';

const LIVE_ITEMS = 20_000;
const ITEMS_PER_WRITE = 500;
const CHECKPOINTS = [2, 5, 10, 20];

function statementsFrom(first: number): string {
  const item = (number: number) =>
    `<urn:item:${number}> <urn:label> "item w${number.toString(36)}" ; <urn:size> ${number} .`;
  return Array.from({ length: ITEMS_PER_WRITE }, (_, offset) => item(first + offset)).join('\n');
}

/** Keeps the store at one size while its statements are replaced, each by one with new terms. */
export const churnPart: Part = async (context) => {
  const repository = await Repository.open({ location: context.scratchFolder() });
  const rows: number[][] = [];
  let next = 0;
  for (const turnovers of CHECKPOINTS) {
    for (; next < (turnovers + 1) * LIVE_ITEMS; next += ITEMS_PER_WRITE) {
      const removal = next < LIVE_ITEMS ? '' : `DELETE DATA { ${statementsFrom(next - LIVE_ITEMS)} };`;
      await repository.update(`${removal} INSERT DATA { ${statementsFrom(next)} }`);
    }
    const { terms, bytes = 0 } = await repository.status();
    rows.push([turnovers, terms, bytes / 1e6, process.memoryUsage.rss() / 1e6]);
  }
  await repository.close();
  const growth = rows[rows.length - 1][2] / rows[1][2];
  return {
    figures: [{ name: 'File after 20 turnovers, against 5', value: growth, unit: '×', atMost: 1.25 }],
    tables: [
      {
        caption: `A store of ${formatNumber(2 * LIVE_ITEMS)} triples, all replaced again and again by triples with new terms.`,
        columns: ['Turnovers', 'Terms', 'File, MB', 'Memory, MB'],
        rows,
      },
    ],
  };
};
