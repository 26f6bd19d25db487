import type { Figure, Table } from './part.js';
import { isMet } from './results.js';
import { formatNumber } from './timing.js';

export function withUnit(value: number, unit: string): string {
  return formatNumber(value) + (['×', '%', ''].includes(unit) ? unit : ` ${unit}`);
}

export function targetText(figure: Figure): string {
  return 'atLeast' in figure
    ? `≥ ${withUnit(figure.atLeast, figure.unit)}`
    : `≤ ${withUnit(figure.atMost, figure.unit)}`;
}

export function figuresTable(figures: readonly Figure[]): Table {
  return {
    caption: 'The figures against their targets.',
    columns: ['Figure', 'Measured', 'Target', 'Met'],
    rows: figures.map((figure) => [
      figure.name,
      withUnit(figure.value, figure.unit),
      targetText(figure),
      isMet(figure) ? 'yes' : '**no**',
    ]),
  };
}

/** Padded, so that it reads well in a terminal too. */
export function markdownTable({ caption, columns, rows }: Table): string {
  const texts = [columns, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : cell.replaceAll('|', '\\|'))),
  );
  const layout = columns.map((_, column) => ({
    width: Math.max(3, ...texts.map((row) => row[column].length)),
    isNumeric: rows.some((row) => typeof row[column] === 'number'),
  }));
  const [head, ...body] = texts.map((row) =>
    layout.map(({ width, isNumeric }, column) => (isNumeric ? row[column].padStart(width) : row[column].padEnd(width))),
  );
  const rule = layout.map(({ width, isNumeric }) => (isNumeric ? ':' : '-').padStart(width, '-'));
  return `${caption}\n\n${[head, rule, ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`;
}
