/** The Chromium on PATH, driven by Playwright. */
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM } from './find-chromium.js';

export const browserTest = test.skipIf(!CHROMIUM);

export const launchBrowser = () => chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu'] });

/**
 * One browser for a test file. The function that this gives opens a page in a fresh profile, for the current test.
 * That test fails if the page throws, breaks its security policy, opens an alert, or asks another origin for anything.
 */
export function useBrowser() {
  let launching;
  afterAll(async () => (await launching)?.close());

  return async function openPage(url, options = {}) {
    const browser = await (launching ??= launchBrowser());
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const faults = [];
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });

    const page = await context.newPage();
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => {
      if (dialog.type() === 'beforeunload') return dialog.accept();
      faults.push(`a dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    page.on('console', (message) => {
      if (/Content.Security.Policy|Trusted/i.test(message.text())) faults.push(message.text());
    });
    page.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol !== 'data:' && origin !== new URL(url).origin) faults.push(`a request for ${request.url()}`);
    });
    await page.goto(url);
    return page;
  };
}
