import { once } from 'node:events';
import { expect } from 'vitest';
import { CancelledError } from '../../src/base/errors.js';
import { startTestServer } from '../server/support.js';
import { browserTest, useBrowser } from '../support/browser.js';
import { accessibilityFaults, editorIn } from './support.js';

const openPage = useBrowser();

const index = (name, more = '') => `[ mdlc:type mdlc:luceneNode ; search:indexid <urn:${name}> ${more}]`;
const modelOf = (...nodes) =>
  `mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node\n${nodes.join(',\n')}\n] .`;
const FIRST = modelOf(index('all'), index('old', '; mdlc:luceneLang "de" '));
const SECOND = modelOf(index('renamed'), index('french', '; mdlc:luceneLang "fr" '));

async function openModel(options = {}) {
  const server = await startTestServer({ model: { text: FIRST }, ...options });
  const page = await openPage(`${server.url}/#/model`);
  const button = (name) => page.getByRole('button', { name });
  const textInForce = async () => (await server.send('/admin/model')).text;
  return { server, page, button, textInForce, editor: editorIn(page, /^Model$/) };
}

const lineAtCursor = (page) =>
  page.evaluate(() => getSelection().anchorNode.parentElement.closest('.cm-line').textContent);

browserTest('edit the model, mend an error, follow a triple, apply and reindex', async () => {
  const { page, button, editor, textInForce } = await openModel();
  await button(/urn:all.*1,000 entries/s).click();
  expect(await lineAtCursor(page)).toContain('urn:all');

  await editor.replaceText(SECOND.replace('luceneNode', 'lucenNode'));
  await button(/did you mean mdlc:luceneNode/).click();
  expect(await lineAtCursor(page)).toContain('lucenNode');
  expect(await page.locator('.cm-lintRange-error').allTextContents()).not.toEqual([]);
  expect(await button('Apply').isDisabled()).toBe(true);
  expect(await button(/urn:all.*1,000 entries/s).count()).toBe(1);

  await page.keyboard.type('mdlc:luceneN');
  await page.getByRole('option', { name: 'mdlc:luceneNode' }).waitFor();

  await editor.replaceText(SECOND);
  await button(/urn:renamed.*1,000 entries/s).waitFor();
  await button(/urn:french.*Not built yet/s).waitFor();
  await page.reload();
  await page.getByText('To be built').waitFor();
  expect(await page.getByRole('definition').allTextContents()).toEqual(['urn:french', 'urn:old', 'urn:renamed']);

  await page.getByLabel('Follow a triple').fill('[] <urn:name> "Emma"@en');
  await button(/urn:french.*Stops here: its language is en/s).waitFor();
  await button(/urn:renamed.*Gets the triple/s).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await button('Apply').click();
  await page.getByText('The model is in force. Built 1 index').waitFor();
  expect(await textInForce()).toBe(SECOND);
  expect(await button('Discard').count()).toBe(0);
  await button('Reindex urn:renamed').click();
  await page.getByText(/^Built 1 index/).waitFor();
});

browserTest('a model that changed on the server is replaced only knowingly', async () => {
  const { server, page, button, editor, textInForce } = await openModel();
  await editor.replaceText(SECOND);
  await page.getByText('To be built').waitFor();
  // The page is kept from noticing by itself, so that Apply has to.
  await page.evaluate(() => Object.defineProperty(document, 'hidden', { value: true }));
  const theirs = modelOf(index('theirs'));
  await server.send('/admin/model', { method: 'PUT', body: theirs });

  await button('Apply').click();
  await button('Keep my draft').click();
  expect(await textInForce()).toBe(theirs);
  await button('Apply').click();
  await page.getByText('The model is in force').waitFor();
  expect(await textInForce()).toBe(SECOND);
});

browserTest('a running job shows after a reload, and can be cancelled', async () => {
  async function reindexUntilCancelled(_options, signal, onProgress) {
    onProgress({ index: 'urn:old', position: 2, indexCount: 2, done: 500, total: 1000 });
    await once(signal, 'abort');
    throw new CancelledError();
  }
  const { page, button } = await openModel({ wrap: () => ({ reindex: reindexUntilCancelled }) });
  await button('Reindex all').click();
  await button('Cancel').waitFor();
  await page.reload();
  expect(await page.getByRole('progressbar').getAttribute('value')).toBe('0.75');
  await button('Cancel').click();
  await page.getByText('Cancelled.').waitFor();
});

browserTest('a read-only server lets one try a model, but not apply it', async () => {
  const { page, button, editor } = await openModel({ readOnly: true });
  await editor.replaceText(SECOND);
  await button(/urn:french/).waitFor();
  await page.getByText('To be built').waitFor();
  expect(await button(/Apply|Reindex/).count()).toBe(0);
  expect(await page.getByRole('alert').count()).toBe(0);
});

browserTest('a user without the role is told why there is no model', async () => {
  const { page, editor } = await openModel({ token: 'secret' });
  await page.getByText('Only an administrator').waitFor();
  expect(await editor.box.count()).toBe(0);
});
