import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { startTestServer } from '../server/support.js';
import { browserTest, useBrowser } from '../support/browser.js';
import { accessibilityFaults } from './support.js';

const openPage = useBrowser();

const MARKUP = '<img src=x onerror=alert(1)>';
const numbers = (count) => Array.from({ length: count }, (_, number) => number);
const DATA = `
  PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  CLEAR ALL ; INSERT DATA {
    :hub rdfs:label "Hub"@en ; :nearby [ :street "Default Street" ] .
    GRAPH :graph {
      :hub a :Place ; rdfs:label "Hub"@en, ${numbers(39).map((number) => `"Name ${number}"@de-x-${number}`)} ;
        :note "${MARKUP}" ; :script <javascript:alert(1)> ;
        :address [ :city [ :name "Deep City" ] ; :stops (:spoke1 "two" [ :name "three" ] 4 5 6) ] ; :loop _:loop .
      _:loop :again _:loop .
      [] :about :hub ; :name "A remark" .
      :spoke1 rdfs:label "First spoke" .
      ${numbers(230)
        .map((number) => `:spoke${number} :to :hub .`)
        .join(' ')}
    }
  }`;

const addressOf = (server, iri) => `${server.url}/#/resource?${new URLSearchParams({ iri })}`;

async function startWithData() {
  const server = await startTestServer();
  expect((await server.update(DATA)).status).toBeLessThan(300);
  return server;
}

browserTest('a resource shows its links from every graph, a few at a time', async () => {
  const server = await startWithData();
  const page = await openPage(addressOf(server, 'http://example.org/hub'), {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const group = (name) => page.locator('.resource-page-group', { has: page.locator(`dt a[title$="${name}"]`) });
  await page.getByRole('heading', { name: 'Hub' }).waitFor();
  expect(await page.locator('.resource-page-header').innerText()).toMatch(/Place.*example.org\/graph/s);
  expect(await page.getByRole('link', { name: 'Open on the web' }).getAttribute('rel')).toBe('noreferrer');
  await page.getByRole('button', { name: 'Copy the IRI' }).click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('http://example.org/hub');

  expect(await group('label').innerText()).toMatch(/40\s+Hub\s*@en.*Show 36 more/s);
  expect(await group('note').locator('dd').innerText()).toBe(MARKUP);
  expect(await group('script').locator('dd').innerText()).toBe('javascript:alert(1)');
  expect(await group('script').locator('dd a').count()).toBe(0);

  expect(await group('nearby').innerText()).toContain('Default Street');
  expect(await group('address').innerText()).toContain('Deep City');
  const stops = await group('address').locator('ol > li').allTextContents();
  expect(stops.map((stop) => stop.replace(/xsd:.*|http.*/, ''))).toEqual([
    'First spoke',
    'two',
    'namethree',
    '4',
    '5',
    '6',
  ]);
  expect(await group('loop').innerText()).toMatch(/again\s+_:/);
  expect(await group('about').innerText()).toContain('A remark');

  const spokes = group('/to');
  await spokes.getByRole('button', { name: 'Show 222 more' }).click();
  const seen = await spokes.getByRole('listitem').allTextContents();
  for (const range of ['101–200', '201–230']) {
    await spokes.getByRole('button', { name: 'Next page' }).click();
    await spokes.getByText(`${range} of 230`).waitFor();
    await spokes.locator('[aria-busy=false]').waitFor();
    seen.push(...(await spokes.getByRole('listitem').allTextContents()));
  }
  expect(new Set(seen).size).toBe(230);
  expect(await accessibilityFaults(page)).toEqual([]);

  await group('address').getByRole('link', { name: 'First spoke' }).click();
  await page.getByRole('heading', { name: 'First spoke' }).waitFor();
});

browserTest('an IRI that is unknown, malformed or no web address is explained', async () => {
  const server = await startWithData();
  const page = await openPage(server.url);
  const cases = [
    ['urn:unknown', 'No triple in the store has this IRI'],
    ['urn:a> } ?s ?p', 'is not an IRI'],
    ['', 'names no resource'],
    ['javascript:alert(1)', 'Links in'],
  ];
  for (const [iri, explanation] of cases) {
    await page.goto(addressOf(server, iri));
    await page.getByText(explanation).waitFor();
    expect(await page.locator('main a:not([href^="#/"])').count()).toBe(0);
  }
  await page.goto(addressOf(server, 'http://example.org/to'));
  await page.getByText('This is a predicate').waitFor();
  await page.goto(addressOf(server, 'http://example.org/graph'));
  await page.getByText('This is a graph').waitFor();
});

browserTest("a file's page offers its download, also behind a token", async () => {
  const server = await startTestServer({ token: 'sesame', private: true });
  const headers = { authorization: 'Bearer sesame', 'content-type': 'text/html' };
  await server.send('/files?iri=urn:page&name=page.html', { method: 'PUT', headers, body: MARKUP });
  const page = await openPage(addressOf(server, 'urn:page'));
  await page.evaluate(() => (window.showSaveFilePicker = undefined));
  await page.getByLabel('Token').fill('sesame');
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: /^Download the file \(28/ }).click();
  const download = await downloading;
  expect([download.suggestedFilename(), await text(await download.createReadStream())]).toEqual(['page.html', MARKUP]);
});
