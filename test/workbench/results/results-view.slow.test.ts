import { readFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { browserTest, useBrowser } from '../../support/browser.js';
import { accessibilityFaults, editorIn, useDemoServer } from '../support.js';

const server = useDemoServer();
const openPage = useBrowser();

const DIGITS = '{ 0 1 2 3 4 5 6 7 8 9 }';
const SEARCH = 'PREFIX search: <http://www.openrdf.org/contrib/lucenesail#>';

async function openQuery(text) {
  return openPage(new URL(`/#/query?${new URLSearchParams({ query: text })}`, server.url).href);
}

async function run(page, text, button = 'Run') {
  await editorIn(page, 'SPARQL').replaceText(text);
  await page.getByRole('button', { name: button, exact: true }).click();
}

browserTest('a long table is walked by keyboard, sorted and downloaded', async () => {
  const page = await openQuery(`SELECT ?n ?text {
    VALUES ?a ${DIGITS} VALUES ?b ${DIGITS} VALUES ?c ${DIGITS}
    BIND (-100 * ?a - 10 * ?b - ?c AS ?n) BIND (CONCAT("=", STR(?n)) AS ?text) } ORDER BY DESC(?n)`);
  await page.getByText('1,000 rows').waitFor();
  const rows = page.getByRole('region', { name: /^Rows/ });
  await rows.press('End');
  await rows.getByRole('cell', { name: '=-999' }).waitFor();
  expect(await rows.getByRole('row').count()).toBeLessThan(50);
  await rows.press('Enter');
  await page.getByRole('region', { name: 'Row 1,000' }).getByText('=-999').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await rows.getByRole('button', { name: 'n', exact: true }).click();
  await expect
    .poll(() => rows.getByRole('row').nth(1).getByRole('cell').allInnerTexts())
    .toEqual(['1', '-999', '=-999']);

  await page.getByRole('button', { name: 'Download' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'CSV for spreadsheets' }).click(),
  ]);
  const lines = (await readFile(await download.path(), 'utf8')).split('\r\n');
  expect([lines[0], lines[2], lines.length]).toEqual(['\uFEFF"n","text"', `-1,"'=-1"`, 1002]);
});

browserTest('each kind of answer gets its view', async () => {
  const page = await openQuery('ASK { ?s ?s ?s }');
  const answer = page.getByRole('region', { name: 'Answer' });
  await answer.getByText('false').waitFor();

  const stored = '<img src=x onerror=alert(1)> quokka';
  await run(page, `INSERT DATA { <urn:a> <http://www.w3.org/2000/01/rdf-schema#label> "${stored}"@en }`, 'Run update');
  await answer.getByText('The update is committed').waitFor();

  await run(
    page,
    `${SEARCH} SELECT ?found ("<B>b</B>" AS ?other) { ?s search:matches [ search:query "quokka" ; search:snippet ?found ] }`,
  );
  await answer.getByRole('cell', { name: stored }).waitFor();
  expect(await answer.locator('mark').allInnerTexts()).toEqual(['quokka']);

  await page.getByRole('button', { name: 'Analyze' }).click();
  await answer.getByRole('row', { name: /search.*quokka.*index.* ms/ }).waitFor();

  await run(page, 'CONSTRUCT { <urn:a> <urn:at> "POINT(1 2)"^^<http://www.opengis.net/ont/geosparql#wktLiteral> } {}');
  await answer.getByText('1 triple').waitFor();
  await answer.getByRole('img', { name: 'Shape in row 1' }).focus();
  await answer.getByRole('region', { name: 'Row 1' }).getByText('urn:at').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
});
