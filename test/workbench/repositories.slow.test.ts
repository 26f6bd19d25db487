import { expect, onTestFinished } from 'vitest';
import { browserTest, useBrowser } from '../support/browser.js';
import { cli } from '../support/cli.js';
import { scratchDirectory } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { accessibilityFaults } from './support.js';

const openPage = useBrowser();

browserTest(
  'an admin manages repositories on one sign-in, and a user is led to their own',
  async () => {
    const server = await serve(['--location', scratchDirectory(), '--token', 'sesame', '--private']);
    onTestFinished(() => server.stop());
    const asAdmin = (...words) => cli([...words, '--endpoint', server.url, '--token', 'sesame']);
    const page = await openPage(`${server.url}/`);
    const button = (name) => page.getByRole('button', { name, exact: true });
    async function signIn(token) {
      await page.getByLabel('Token').fill(token);
      await button('Sign in').click();
    }

    await signIn('sesame');
    await button('Repository: default').click();
    await page.getByLabel('New repository').fill('books');
    await button('Create').click();
    await page.getByRole('link', { name: 'Load data into books' }).click();
    await page.waitForURL(`${server.url}/repositories/books/#/data`);
    await button('Repository: books').click();
    await page.getByRole('link', { name: 'default' }).click();

    await button('Repository: default').click();
    await button('Close books').click();
    await page.getByText('closed', { exact: true }).waitFor();
    expect(await button('Remove default').count()).toBe(0);
    expect(await accessibilityFaults(page)).toEqual([]);
    await button('Remove books').click();
    await button('Remove it').click();
    await button('Remove books').waitFor({ state: 'detached' });
    expect((await asAdmin('repository', 'list')).stdout).toBe('default  open\n');
    await button('Close').click();

    await asAdmin('user', 'create', 'ada');
    const token = (await asAdmin('user', 'token', 'ada')).stdout.trim();
    await button('Sign out').click();
    await signIn(token);
    await page.waitForURL(/\/repositories\/ada\//);
    await page.getByRole('link', { name: 'Model' }).waitFor();
    expect(await page.getByRole('button', { name: /^Repository:/ }).count()).toBe(0);
  },
  90_000,
);
