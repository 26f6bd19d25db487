import { expect } from 'vitest';
import { startTestServer } from '../../server/support.js';
import { browserTest, useBrowser } from '../../support/browser.js';
import { ENDLESS_QUERY, numberedTriples } from '../../support/product.js';
import { accessibilityFaults, editorIn, useDemoServer } from '../support.js';

const openPage = useBrowser();
const demo = useDemoServer();

const button = (page, name) => page.getByRole('button', { name, exact: true });
const answered = (page, text) =>
  page.getByRole('region', { name: 'Answer', exact: true }).getByText(text).first().waitFor();
const textIn = (page) => editorIn(page, 'SPARQL').box.innerText();
const linkTo = (server, query) => `${server.url}/#/query?${new URLSearchParams({ query })}`;

async function run(page, text) {
  await editorIn(page, 'SPARQL').replaceText(text);
  await page.keyboard.press('ControlOrMeta+Enter');
}

/** The list, once `expected` has joined it. */
async function suggestions(page, start, typed, expected) {
  await editorIn(page, 'SPARQL').replaceText(start);
  await page.keyboard.type(typed);
  await page.locator('.cm-completionLabel').getByText(expected, { exact: true }).waitFor();
  return page.locator('.cm-completionLabel').allInnerTexts();
}

browserTest('a visitor of the demo mends an error, keeps tabs, and finds a closed one again', async () => {
  const page = await openPage(demo.url);
  await button(page, 'Close The shortest ways across Africa').waitFor();
  await button(page, 'Search with snippets').click();
  await answered(page, 'Korea');

  await button(page, 'New tab').click();
  await run(page, 'SELECT ?code {\n  country:FR :code ?code oops }');
  await expect.poll(() => page.locator('.cm-lintRange-error').allInnerTexts()).toEqual(['oops']);
  expect(await accessibilityFaults(page)).toEqual([]);
  await run(page, 'SELECT (6 * 7 AS ?n) {}');
  await answered(page, '42');

  await button(page, 'Rename Query 1').click();
  await page.keyboard.type('Sum\n');
  await page.getByRole('link', { name: 'Data', exact: true }).click();
  await page.getByRole('link', { name: 'Query', exact: true }).click();
  await answered(page, '42');
  await page.getByRole('list', { name: 'Tabs' }).getByText('Search with snippets').click();
  await answered(page, 'Korea');

  await page.reload();
  await button(page, 'Close Sum').click();
  await button(page, 'History').click();
  await page.getByRole('button', { name: '6 * 7' }).click();
  await expect.poll(() => textIn(page)).toBe('SELECT (6 * 7 AS ?n) {}');
});

browserTest('an error is marked before any run, and a tab keeps its cursor and undo steps', async () => {
  const page = await openPage(linkTo(demo, 'ASK { ?s ?p ?o }'));
  const { box } = editorIn(page, 'SPARQL');
  const marked = () => page.locator('.cm-lintRange-error').allInnerTexts();
  await box.press('End');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.insertText('1 ');
  await page.locator('.cm-lintRange-error').waitFor();
  expect(await marked()).toEqual(['1']);

  await button(page, 'New tab').click();
  await page.getByRole('list', { name: 'Tabs' }).getByText('Query 1').click();
  await page.keyboard.insertText('2 ');
  expect(await textIn(page)).toBe('ASK { ?s ?p ?o 1 2 }');
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('ControlOrMeta+z');
  expect(await textIn(page)).toBe('ASK { ?s ?p ?o }');
  await expect.poll(marked).toEqual([]);
});

browserTest('classes, predicates and index ids are completed from the store', async () => {
  const page = await openPage(linkTo(demo, 'ASK {}'));
  expect(await suggestions(page, 'ASK { ?s a', ' ', ':Country')).toEqual([':Country']);
  await page.keyboard.press('Escape');
  expect(await suggestions(page, 'ASK { ?s ', 'bor', ':borders')).not.toContain(':code');
  await page.keyboard.press('Escape');
  expect(await suggestions(page, 'ASK { [ search:indexid', ' ', ':german')).toEqual([':german']);
});

browserTest('a copied link answers in another window, and neither window loses a tab', async () => {
  const query = 'SELECT ("a+b & #c" AS ?text) {}';
  const page = await openPage(demo.url, { permissions: ['clipboard-read', 'clipboard-write'] });
  await run(page, query);
  await button(page, 'Copy link').click();
  await button(page, 'Copied').waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await run(page, 'ASK {}');

  const other = await page.context().newPage();
  await other.goto(link);
  await answered(other, 'a+b & #c');
  await button(page, 'Close Query 1').waitFor();
  expect(await textIn(page)).toBe('ASK {}');
});

browserTest("a link's update waits for the user, and what it adds is then completed", async () => {
  const server = await startTestServer();
  const page = await openPage(linkTo(server, 'INSERT DATA { GRAPH <urn:g> { <urn:tom> a <urn:Cat> } }'));
  const cats = () => server.select('SELECT * { GRAPH ?g { ?cat a <urn:Cat> } }');
  await answered(page, 'An update runs only');
  expect(await cats()).toEqual([]);
  const refreshed = page.waitForResponse('**/indexes');
  await button(page, 'Run update').click();
  await refreshed;
  expect(await cats()).toHaveLength(1);
  expect(await suggestions(page, 'ASK { ?s a', ' ', '<urn:Cat>')).not.toContain('SELECT');
});

browserTest('a reader is told that an update needs signing in, and can cancel a query', async () => {
  const server = await startTestServer({ token: 'secret' });
  await server.post('/store?default', 'text/turtle', numberedTriples(1000), { authorization: 'Bearer secret' });
  const page = await openPage(server.url);
  await answered(page, 'subject');
  await run(page, 'CLEAR ALL');
  await page.getByText('To run it, sign in').waitFor();
  expect(await button(page, 'Run update').isDisabled()).toBe(true);

  const running = async () =>
    (await server.send('/admin/queries', { headers: { authorization: 'Bearer secret' } })).json();
  await run(page, ENDLESS_QUERY);
  await expect.poll(running).toMatchObject([{ text: ENDLESS_QUERY }]);
  await button(page, 'Cancel').click();
  await answered(page, 'Cancelled');
  await expect.poll(running).toEqual([]);
});
