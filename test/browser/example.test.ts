import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { useSite } from './support.js';

const openSite = useSite();

browserTest('the example loads its data once, and searches it before and after a reload', async () => {
  const page = await openSite('/examples/browser/');
  for (const status of [/^Loaded \d+ triples/, /^Found the data/]) {
    await page.getByLabel('Name').fill('papua new gui');
    await expect.poll(() => page.getByRole('listitem').allTextContents()).toEqual(['Papua New Guinea']);
    expect(await page.getByRole('status').textContent()).toMatch(status);
    await page.reload();
  }
});
