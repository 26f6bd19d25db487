import type { Chart, Figure } from '../harness/part.js';
import { isMet, type RecordedPart, type Results } from '../harness/results.js';
import { figuresTable, markdownTable, targetText, withUnit } from '../harness/tables.js';

const REGION = /<!-- bench:(\S+) -->[^]*?<!-- \/bench -->/g;

/**
 * Rewrites what stands between `<!-- bench:NAME -->` and `<!-- /bench -->`. The name is a part's, or "targets".
 * The charts that the page then shows are given by their file names.
 */
export function fillPage(page: string, results: Results): { page: string; charts: Map<string, Chart> } {
  const charts = new Map<string, Chart>();
  const regions = [...page.matchAll(REGION)].map((match) => match[1]);
  const homeless = Object.keys(results).find((name) => !regions.includes(name));
  if (homeless) throw new Error(`the page has no place for a part: add <!-- bench:${homeless} --><!-- /bench -->`);

  const filled = page.replace(REGION, (_region, name: string) => {
    const part = name === 'targets' ? overview(regions.flatMap((region) => results[region] ?? [])) : results[name];
    const blocks = part ? part.tables.map(markdownTable) : ['No run is recorded.'];
    if (part?.chart) {
      charts.set(`performance-${name}.svg`, part.chart);
      blocks.unshift(`![${part.chart.title}](performance-${name}.svg)`);
    }
    if (part?.skipped.length) blocks.push(`Left out of this run: ${part.skipped.join('; ')}.`);
    if (part && name === 'targets') blocks.push(`Measured on ${part.machine}.`);
    return [`<!-- bench:${name} -->`, ...blocks.map((block) => block.trimEnd()), '<!-- /bench -->'].join('\n\n');
  });
  return { page: filled, charts };
}

function overview(parts: readonly RecordedPart[]): RecordedPart | undefined {
  const figures = parts.flatMap((part) => part.figures);
  if (figures.length === 0) return undefined;
  const machine = [...new Set(parts.map((part) => part.machine))].join('; and on ');
  return { figures, tables: [figuresTable(figures)], chart: targetsChart(figures), machine, skipped: [] };
}

function targetsChart(figures: readonly Figure[]): Chart | undefined {
  const rows = figures.flatMap((figure) => {
    const margin = 'atLeast' in figure ? figure.value / figure.atLeast : figure.atMost / figure.value;
    if (!(margin > 0 && Number.isFinite(margin))) return []; // a target of zero has no multiples
    const label = `${figure.name}: ${withUnit(figure.value, figure.unit)} (${targetText(figure)})`;
    return [{ label, values: isMet(figure) ? [margin, null] : [null, margin] }];
  });
  const title = 'How many times better each figure is than its target';
  return rows.length > 0 ? { title, series: ['Met', 'Missed'], rows } : undefined;
}
