import { expect } from 'vitest';
import { behindProxy } from '../server/http/proxy.js';
import { browserTest, useBrowser } from '../support/browser.js';
import { editorIn } from './support.js';

const openPage = useBrowser();

for (const ending of ['/', '']) {
  browserTest(`every page works behind a proxy at /rdf${ending}`, async () => {
    const server = await behindProxy({ credentials: [{ role: 'admin', token: 'secret' }] });
    const insert = 'INSERT DATA { <urn:pear> <http://www.w3.org/2000/01/rdf-schema#label> "Ripe pear" }';
    expect((await server.update(insert, { authorization: 'Bearer secret' })).status).toBeLessThan(300);
    const page = await openPage(`${server.url}${ending}#/search?text=ripe`);
    const result = page.getByRole('link', { name: 'Ripe pear' });
    await result.waitFor();
    expect(page.url()).toBe(`${server.url}/#/search?text=ripe`);

    // The proxy answers 404 to whatever leaves its path.
    const failures = [];
    page.on('response', (response) => response.status() >= 400 && failures.push(response.url()));
    await page.reload();
    await result.click();
    await page.getByRole('heading', { name: 'Links out' }).waitFor();

    await page.getByRole('button', { name: 'Sign in' }).click();
    await page.getByRole('dialog').getByLabel('Token').fill('secret');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Sign out' }).waitFor();

    const menu = page.getByRole('navigation', { name: 'Pages' });
    await menu.getByRole('link', { name: 'Query' }).click();
    await editorIn(page, 'SPARQL').replaceText('SELECT (UCASE(?label) AS ?name) { <urn:pear> ?p ?label }');
    await page.keyboard.press('ControlOrMeta+Enter');
    await page.getByText('RIPE PEAR', { exact: true }).waitFor();

    await menu.getByRole('link', { name: 'Model' }).click();
    await page.getByText('my:text').and(page.locator(':not(.cm-editor *)')).first().waitFor();
    await menu.getByRole('link', { name: 'Data' }).click();
    await page.getByText('1,001').first().waitFor();
    expect(failures).toEqual([]);
  });
}
