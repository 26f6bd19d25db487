import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readResults, writeFormatted } from '../harness/results.js';
import { PROJECT } from '../harness/settings.js';
import { drawChart } from './draw-chart.js';
import { fillPage } from './fill-page.js';

/** Draws the tables and charts of the performance page from the recorded results. */
export async function writeReport(): Promise<void> {
  const file = join(PROJECT, 'docs', 'performance.md');
  const { page, charts } = fillPage(readFileSync(file, 'utf8'), readResults());
  for (const [name, chart] of charts) writeFileSync(join(PROJECT, 'docs', name), drawChart(chart));
  await writeFormatted(file, page);
}
