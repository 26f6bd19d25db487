import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { startTestServer } from '../../server/support.js';
import { browserTest, useBrowser } from '../../support/browser.js';
import { ENDLESS_QUERY } from '../../support/product.js';
import { accessibilityFaults } from '../support.js';

const openPage = useBrowser();

const BOATS = '@prefix sea: <http://sea.example/> .\nsea:proa a sea:Boat .\nsea:dhow a sea:Boat .\n';
const CREDENTIALS = ['read', 'write', 'admin'].map((role) => ({ role, token: `${role}-secret`, name: `Kim ${role}` }));

const button = (page, name) => page.getByRole('button', { name, exact: true });

async function chooseFiles(page, contents) {
  const files = Object.entries(contents).map(([name, content]) => ({
    name,
    mimeType: 'application/rdf+xml', // as a system may guess
    buffer: Buffer.from(content),
  }));
  await page.getByLabel('Drop files here').setInputFiles(files);
}

async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return { name: download.suggestedFilename(), text: await text(await download.createReadStream()) };
}

async function signIn(page, token) {
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
}

browserTest('fills an empty store after mending a file, then exports and deletes the graph', async () => {
  const server = await startTestServer();
  await server.update('CLEAR ALL');
  const page = await openPage(`${server.url}/#/data`);
  await chooseFiles(page, { 'boats.ttl.gz': gzipSync(BOATS), 'bäd.ttl': '<urn:a> <urn:p> 1 .\n<urn:a> <urn:p> ! .' });
  await page.getByLabel('Into the graph').fill('urn:fleet');
  await button(page, 'Upload 2 files').click();
  expect(await page.getByRole('alert').locator('pre').textContent()).toBe('<urn:a> <urn:p> ! .');
  expect(await page.getByRole('alert').textContent()).toContain('bäd.ttl:2:17');
  expect(await server.quads()).toBe(0);

  await chooseFiles(page, { 'bäd.ttl': '<urn:a> <urn:p> 1 .' });
  await button(page, 'Upload 2 files').click();
  await page.getByText(/Loaded 3 statements .* 3 new/).waitFor();
  const link = await page.getByRole('link', { name: 'sea:Boat 2' }).getAttribute('href');
  expect(await server.select(new URLSearchParams(link.split('?')[1]).get('query'))).toHaveLength(2);
  expect(await accessibilityFaults(page)).toEqual([]);

  await button(page, 'Export urn:fleet').click();
  const file = await downloaded(page, page.getByRole('link', { name: 'N-Triples' }));
  expect([file.name, file.text.trim().split('\n').length]).toEqual(['fleet.nt', 3]);
  await page.keyboard.press('Escape');

  await button(page, 'Delete urn:fleet').click();
  await button(page, 'Delete').click();
  await page.getByRole('heading', { name: 'This store is empty' }).waitFor();
  expect(await server.quads()).toBe(0);
});

browserTest('replaces a graph by a dropped file, and lists the lines that it skips', async () => {
  const server = await startTestServer();
  const page = await openPage(`${server.url}/#/data`);
  const isLeftToBrowser = (target) =>
    target.evaluate((element) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([`<urn:a> <urn:p> "1" .\n${'bad\n'.repeat(8)}`], 'lines.nt'));
      return element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    });
  expect(await isLeftToBrowser(page.getByRole('heading', { name: 'Data', exact: true }))).toBe(false);
  expect(await isLeftToBrowser(page.getByText('Drop files here'))).toBe(false);
  await page.getByRole('checkbox', { name: 'Replace' }).check();
  await page.getByRole('checkbox', { name: 'Skip bad lines' }).check();
  await button(page, 'Replace with 1 file').click();
  await page.getByText('1 new, 1,000 removed').waitFor();
  expect(await page.getByText(/^lines\.nt:\d:1/).count()).toBe(8);
});

browserTest('an upload outlasts a visit to another page, and can be cancelled', async () => {
  const signals = [];
  const wrap = () => ({
    load: (_request, signal) =>
      new Promise((_resolve, reject) => {
        signals.push(signal);
        signal.addEventListener('abort', () => reject(signal.reason));
      }),
  });
  const page = await openPage(`${(await startTestServer({ wrap })).url}/#/data`);
  await chooseFiles(page, { 'boats.ttl': BOATS });
  await button(page, 'Upload 1 file').click();
  await page.getByRole('link', { name: 'Search', exact: true }).click();
  await button(page, 'Cancel upload').waitFor({ state: 'detached' });
  await page.getByRole('link', { name: 'Data', exact: true }).click();
  await expect.poll(() => signals.map(({ aborted }) => aborted), { timeout: 20_000 }).toEqual([false]);
  await button(page, 'Cancel upload').click();
  await page.getByText('Cancelled.').waitFor();
  await expect.poll(() => signals[0].aborted, { timeout: 20_000 }).toBe(true);
});

browserTest('an admin changes the prefixes and cancels a query', async () => {
  const server = await startTestServer();
  const page = await openPage(`${server.url}/#/data`);
  await page.getByLabel('Prefix', { exact: true }).fill('aa:');
  await page.getByLabel('Namespace').fill('urn:');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'aa:number 1,000' }).waitFor();
  await button(page, 'Remove aa:').click();
  await page.getByRole('link', { name: 'urn:number 1,000' }).waitFor();

  const answer = server.query(ENDLESS_QUERY);
  await page.getByRole('listitem').filter({ hasText: 'CONCAT' }).getByRole('button', { name: 'Cancel' }).click();
  expect((await answer).json().detail).toContain('cancelled');
});

browserTest.for([
  { role: 'read', readOnly: false, shown: 'reader', controls: [] },
  { role: 'write', readOnly: false, shown: 'writer', controls: ['upload', 'delete'] },
  { role: 'write', readOnly: true, shown: 'writer', controls: [] },
  { role: 'admin', readOnly: true, shown: 'admin', controls: ['running', 'backup'] },
  { role: 'admin', readOnly: false, shown: 'admin', controls: ['upload', 'delete', 'prefixes', 'running', 'backup'] },
])('the role $role sees only $controls when read-only is $readOnly', async ({ role, readOnly, shown, controls }) => {
  const server = await startTestServer({ private: true, credentials: CREDENTIALS, readOnly });
  const page = await openPage(`${server.url}/#/data`);
  const addresses = [];
  page.on('request', (request) => addresses.push(request.url()));
  await page.evaluate(() => (window.showSaveFilePicker = undefined));
  await signIn(page, `${role}-secret`);
  await page.getByRole('link', { name: 'urn:number' }).waitFor();
  expect(await page.locator('.account').textContent()).toBe(`Kim ${role}${shown}`);

  await button(page, 'Export all data').click();
  expect((await downloaded(page, button(page, 'N-Quads'))).text).toContain('<urn:s999>');
  const all = {
    upload: page.getByLabel('Drop files here'),
    delete: page.getByLabel('Delete Default graph'),
    prefixes: page.getByLabel(/^Namespace|^Remove/),
    running: page.getByText('Running queries'),
    backup: button(page, 'Backup'),
  };
  const counts = await Promise.all(Object.values(all).map((control) => control.count()));
  expect(Object.keys(all).filter((_, position) => counts[position] > 0)).toEqual(controls);
  expect(addresses.join()).not.toContain('secret');
});

browserTest('signs in after a wrong token, streams the backup to a file, and signs out', async () => {
  const page = await openPage(`${(await startTestServer({ token: 'secret' })).url}/#/data`);
  await button(page, 'Sign in').click();
  await signIn(page, 'guess');
  expect(await page.getByRole('alert').textContent()).toBe('The token is wrong');
  expect(await accessibilityFaults(page)).toEqual([]);
  await signIn(page, 'secret');

  await page.evaluate(async () => {
    window.picked = await (await navigator.storage.getDirectory()).getFileHandle('backup', { create: true });
    window.showSaveFilePicker = async () => window.picked;
  });
  await button(page, 'Sign out').waitFor();
  await button(page, 'Export all data').click();
  await button(page, 'Backup').click();
  const savedBytes = () => page.evaluate(async () => (await window.picked.getFile()).size);
  await expect.poll(savedBytes, { timeout: 20_000 }).toBeGreaterThan(1000);
  await page.keyboard.press('Escape');

  await button(page, 'Sign out').click();
  await button(page, 'Sign in').waitFor();
  expect(await page.getByLabel('Drop files here').count()).toBe(0);
});

browserTest('a private server without tokens tells an outsider why there is no way in', async () => {
  const server = await startTestServer({ private: true });
  const page = await openPage(server.url, { extraHTTPHeaders: { 'X-Forwarded-For': '192.0.2.1' } });
  await page.getByText('It answers only on the machine where it runs').waitFor();
  expect(await button(page, 'Sign in').count()).toBe(0);
});
