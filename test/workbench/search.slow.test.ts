import { expect } from 'vitest';
import { startTestServer } from '../server/support.js';
import { browserTest, useBrowser } from '../support/browser.js';
import { accessibilityFaults, useDemoServer } from './support.js';

const openPage = useBrowser();
const demo = useDemoServer();

const MARKUP = '<img src=x onerror=alert(1)> <B>bold</B> &amp; pear';
const many = (count, write) => Array.from({ length: count }, (_, number) => write(number)).join('\n');
const THESAURUS = `
  PREFIX : <http://example.org/> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
  CLEAR ALL ; INSERT DATA {
    GRAPH :first {
      ${many(25, (number) => `:policy${number} skos:prefLabel "Educational policy ${number}"@en .`)}
      :note skos:prefLabel "Notes" ; skos:definition "Education, education, education" .
      :schooling skos:prefLabel "Schooling"@en, "Educación"@es ; skos:altLabel "Education"@en .
      :education a skos:Concept ; skos:prefLabel "Education"@en, "Bildung"@de .
      <javascript:alert(1)> skos:prefLabel "${MARKUP}" .
    }
    GRAPH :second { :education skos:prefLabel "Education"@en }
  }`;

async function openThesaurus(options = {}) {
  const server = await startTestServer();
  expect((await server.update(THESAURUS)).status).toBeLessThan(300);
  return openPage(`${server.url}/#/search`, options);
}

const boxOf = (page) => page.getByRole('searchbox');
const namesOn = (page) => () => page.locator('.entry-view-name').allTextContents();

browserTest('a thesaurus in named graphs is searched by keyboard, and Back returns to the search', async () => {
  const page = await openThesaurus();
  await boxOf(page).pressSequentially('educ');
  await expect.poll(namesOn(page)).toHaveLength(20);
  expect((await namesOn(page)()).slice(0, 2)).toEqual(['Education', 'Educational policy 0']);
  expect(await page.getByRole('listitem').first().innerText()).toContain('Concept');
  await page.getByRole('button', { name: 'More results' }).click();
  await expect.poll(namesOn(page)).toHaveLength(28);
  expect(await accessibilityFaults(page)).toEqual([]);

  await boxOf(page).fill('education');
  await expect.poll(async () => (await namesOn(page)()).slice(0, 2)).toEqual(['Education', 'Schooling']);
  expect(await page.getByRole('listitem').nth(1).locator('p mark').allTextContents()).toEqual(['Education']);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await page.getByRole('heading', { name: 'Schooling' }).waitFor();
  await page.goBack();
  expect(await boxOf(page).inputValue()).toBe('education');

  await boxOf(page).fill('notes');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'Notes' }).waitFor();
});

browserTest('any text is safe, stored markup stays text, and a script is no link', async () => {
  const page = await openThesaurus({ locale: 'de-AT' });
  await boxOf(page).fill('"] } \\u0022 (*~ \\');
  await page.getByText('Nothing found').waitFor();
  await boxOf(page).fill('pear');
  await expect.poll(namesOn(page)).toEqual([MARKUP]);
  const entry = page.getByRole('listitem');
  expect(await entry.locator('mark').allTextContents()).toEqual(['pear']);
  expect(await entry.locator('a, img, b').count()).toBe(0);

  await boxOf(page).fill('bildung');
  await expect.poll(namesOn(page)).toEqual(['Bildung']);
});

browserTest('a late answer does not replace a newer one', async () => {
  const page = await openThesaurus();
  const held = new Promise((resolve) =>
    page.route('**/sparql', (route) =>
      route.request().postData().includes('"notes"') ? resolve(route) : route.continue(),
    ),
  );
  await boxOf(page).fill('notes');
  const late = await held;
  const dropped = page.waitForEvent('requestfailed', (request) => request === late.request());
  await boxOf(page).fill('schooling');
  await expect.poll(namesOn(page)).toEqual(['Schooling']);
  await late.continue();
  await dropped;
  expect(await namesOn(page)()).toEqual(['Schooling']);
});

browserTest('an index and Lucene syntax can be chosen, and the SPARQL opens in the editor', async () => {
  const page = await openPage(`${demo.url}/#/search?text=germany`);
  await expect.poll(namesOn(page)).toEqual(['Germany']);
  await page.getByLabel('Index').selectOption('http://example.org/atlas/german');
  await page.getByText('Nothing found').waitFor();

  await page.getByLabel('Lucene syntax').check();
  await boxOf(page).fill('(deutschlant');
  await page.getByRole('alert').waitFor();
  await boxOf(page).fill('deutschlant~1');
  await expect.poll(namesOn(page)).toEqual(['Germany']);

  await page.getByText('The SPARQL behind').click();
  const query = await page.locator('pre').textContent();
  expect(await demo.select(query)).toMatchObject([{ snippet: '<B>Deutschland</B>' }]);
  const link = await page.getByRole('link', { name: 'Open in the editor' }).getAttribute('href');
  expect(link).toBe(`#/query?${new URLSearchParams({ query })}`);
});

browserTest('a model without a text index says what to do', async () => {
  const text =
    'PREFIX mdlc: <http://the-qa-company.com/modelcompiler/> mdlc:main mdlc:node [ mdlc:type mdlc:pathSearchNode ] .';
  const page = await openPage(`${(await startTestServer({ model: { text } })).url}/#/search`);
  expect(await page.getByText('The model has no text index').textContent()).toContain('mdlc:luceneNode');
});
