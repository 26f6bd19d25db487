import { expect, test } from 'vitest';
import { startTestServer } from '../server/support.js';
import { browserTest, useBrowser } from '../support/browser.js';

const openPage = useBrowser();

test('the page has a strict policy, with a new nonce each time', async () => {
  const server = await startTestServer({ private: true, token: 'secret' });
  const [first, second] = [await server.send('/'), await server.send('/?from=a-link')];
  const policy = first.headers['content-security-policy'];
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toContain('unsafe');
  expect(first.text).toContain(`nonce="${/nonce-([^']+)/.exec(policy)[1]}"`);
  expect(second.headers['content-security-policy']).not.toBe(policy);
  expect((await server.send('/workbench/licences.txt')).text).toContain('===== preact');
});

browserTest('an empty store says what to do first', async () => {
  const server = await startTestServer();
  await server.update('CLEAR ALL');
  const page = await openPage(server.url);
  await page.getByRole('link', { name: 'uploading an RDF file' }).click();
  await expect.poll(() => page.title()).toBe('Data · Trimaran');
});

browserTest('data that was loaded elsewhere shows when the user comes back to an empty store', async () => {
  const server = await startTestServer();
  await server.update('CLEAR ALL');
  const page = await openPage(`${server.url}/#/data`);
  await page.getByText('This store is empty').waitFor();
  await server.update('INSERT DATA { <urn:tom> a <urn:Cat> }');
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await page.getByText('urn:Cat').waitFor();
  expect(await page.getByText('This store is empty').count()).toBe(0);
});

browserTest('the theme follows the system until it is switched, and then outlasts a reload', async () => {
  const page = await openPage((await startTestServer()).url, { colorScheme: 'dark' });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await page.getByRole('button', { name: 'Switch between light and dark' }).click();
  const light = await background();
  expect(light).not.toBe(dark);
  await page.reload();
  expect(await background()).toBe(light);
});
