import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, beforeAll } from 'vitest';
import { serve } from '../support/server.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** `trimaran serve --demo`, for all the tests of a file. The object is filled before the first. */
export function useDemoServer(args = []) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await serve(['--demo', ...args])));
  afterAll(() => server.stop());
  return server;
}

export function editorIn(page, label) {
  const box = page.getByRole('textbox', { name: label });
  return {
    box,
    async replaceText(text) {
      await box.focus();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(text);
    },
  };
}

/** What axe finds wrong with the page by WCAG's rules, contrast included. */
export async function accessibilityFaults(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21aa'] }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
}
