import type { Chart } from '../harness/part.js';
import { formatNumber } from '../harness/timing.js';

const WIDTH = 880;
const MARGIN = 16;
const PLOT_TOP = 76;
const ROW_HEIGHT = 18;
/** Generous for the font, which cannot be measured here. */
const CHARACTER_WIDTH = 6.4;
const COLOURS = ['#0969da', '#d1570f'];

/** An SVG with a row of marks for each row of the chart, on a logarithmic axis that stresses 1. */
export function drawChart({ title, series, rows }: Chart): string {
  const left = 2 * MARGIN + CHARACTER_WIDTH * Math.max(...rows.map(({ label }) => label.length));
  const bottom = PLOT_TOP + rows.length * ROW_HEIGHT;
  const powers = rows.flatMap(({ values }) => values.filter(isDrawable).map(Math.log10));
  const [lowest, highest] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const xOf = (value: number) =>
    Math.round(left + ((Math.log10(value) - lowest) / (highest - lowest)) * (WIDTH - 2 * MARGIN - left));

  const shapes = [text(MARGIN, 24, title, 'font-size="14" font-weight="600"')];
  for (const [position, name] of series.entries()) {
    const x = MARGIN + 4 + position * 240;
    shapes.push(mark(position, x, 42), text(x + 10, 46, name));
  }
  for (let power = lowest; power <= highest; power++) {
    const x = xOf(10 ** power);
    shapes.push(
      `<path d="M${x} ${PLOT_TOP}V${bottom}" stroke="${power === 0 ? '#1f2328' : '#d0d7de'}"/>`,
      text(x, PLOT_TOP - 6, `${formatNumber(10 ** power)}×`, 'text-anchor="middle"'),
    );
  }
  for (const [row, { label, values }] of rows.entries()) {
    const y = PLOT_TOP + (row + 0.5) * ROW_HEIGHT;
    shapes.push(
      text(left - MARGIN, y + 4, label, 'text-anchor="end"'),
      `<path d="M${left} ${y}H${xOf(10 ** highest)}" stroke="#eaeef2"/>`,
      ...values.flatMap((value, position) => (isDrawable(value) ? [mark(position, xOf(value), y)] : [])),
    );
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + MARGIN}" viewBox="0 0 ${WIDTH} ${bottom + MARGIN}" font-family="system-ui, sans-serif" font-size="12" fill="#1f2328">`,
    `<title>${escapeXml(title)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

function isDrawable(value: number | null): value is number {
  return value !== null && value > 0 && Number.isFinite(value);
}

/** The series differ in shape too, for readers who cannot tell the colours apart. */
function mark(series: number, x: number, y: number): string {
  const fill = `fill="${COLOURS[series]}"`;
  return series === 0
    ? `<circle cx="${x}" cy="${y}" r="4.5" ${fill}/>`
    : `<path d="M${x} ${y - 5}l5 5-5 5-5-5z" ${fill}/>`;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${Math.round(x)}" y="${y}" ${attributes}>${escapeXml(content)}</text>`;
}

function escapeXml(content: string): string {
  return content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
