import { expect } from 'vitest';
import { startTestServer } from '../server/support.js';
import { browserTest, useBrowser } from '../support/browser.js';
import { accessibilityFaults } from './support.js';

const openPage = useBrowser();

const QUERY = `SELECT * { SERVICE pathSearch: {
  [] <source> <urn:a> ; <target> <urn:c> ; <start> ?from ; <end> ?to ; <pathColumn> ?path ; <edgeColumn> ?step .
  { ?from <urn:link> ?to }
} }`;

browserTest('draw paths, highlight one, and move about by keyboard', async () => {
  const server = await startTestServer();
  await server.update(`INSERT DATA {
    <urn:a> <urn:link> <urn:b>, <javascript:alert(1)> . <urn:b> <urn:link> <urn:c> . <javascript:alert(1)> <urn:link> <urn:c> .
    <urn:b> <http://www.w3.org/2000/01/rdf-schema#label> "<b>Bee</b>"
  }`);
  const page = await openPage(`${server.url}/#/query?${new URLSearchParams({ query: QUERY })}`);
  await page.getByRole('button', { name: /^Run/ }).click();
  const drawing = page.getByRole('group', { name: 'Paths' });
  const bee = drawing.getByRole('link', { name: '<b>Bee</b>' });
  await bee.waitFor();
  expect(await drawing.getByRole('link').count()).toBe(3);

  await page.getByRole('button', { name: 'urn:a → <b>Bee</b> → urn:c' }).click();
  const faded = () => drawing.locator('[data-tone=faded] text').allTextContents();
  await expect.poll(faded).toEqual(['javascript:alert(1)']);
  expect(await accessibilityFaults(page)).toEqual([]);

  const width = async () => Math.round((await bee.boundingBox()).width);
  const fitted = await width();
  await drawing.press('+');
  await expect.poll(width).toBeGreaterThan(fitted);
  await drawing.press('0');
  await expect.poll(width).toBe(fitted);
});
