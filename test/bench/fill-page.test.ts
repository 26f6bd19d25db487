import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PARTS } from '../../bench/parts.js';
import { fillPage } from '../../bench/report/fill-page.js';

const PAGE = 'Before\n<!-- bench:targets -->stale<!-- /bench -->\nBetween\n<!-- bench:disk --><!-- /bench -->\nAfter';
const disk = {
  figures: [{ name: 'Disk', value: 80, unit: 'bytes', atMost: 40 }],
  tables: [{ caption: 'Space.', columns: ['Engine', 'MB'], rows: [['Trimaran', 1234.5]] }],
  machine: '2 cores',
  skipped: ['Virtuoso'],
};

test('a missed target and a skipped peer show on the page, whose prose is kept', () => {
  const { page, charts } = fillPage(PAGE, { disk });
  expect(page).toMatch(/^Before[^]*80 bytes \| ≤ 40 bytes \| \*\*no\*\*[^]*Between[^]*1,235[^]*Virtuoso[^]*After$/);
  expect(page).not.toContain('stale');
  expect(charts.get('performance-targets.svg').rows[0].values).toEqual([null, 0.5]);
  expect(fillPage(page, { disk }).page).toBe(page);
});

test('a part without a place on the page is an error', () => {
  expect(() => fillPage(PAGE, { other: disk })).toThrow('<!-- bench:other -->');
});

test('the performance page has a place for every part', () => {
  const page = readFileSync(new URL('../../docs/performance.md', import.meta.url), 'utf8');
  expect(Object.keys(PARTS).filter((name) => !page.includes(`<!-- bench:${name} -->`))).toEqual([]);
});
