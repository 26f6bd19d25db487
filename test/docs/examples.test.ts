/** Follows each page of the manual as its reader would. docs/testing.md says how each kind of block is run. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { cli } from '../support/cli.js';
import { scratchDirectory } from '../support/scratch.js';
import { buildRecipe } from './build-recipe.js';
import { isListed, listsBlock, NOT_RUN } from './not-run.js';
import { PAGES, PROJECT } from './pages.js';
import { runScript } from './run-script.js';
import { runShell } from './run-shell.js';
import { Session } from './session.js';
import { expectOutput } from './shown-output.js';

const FILE_NAME = /^(?:#|\/\/) ([\w/-]+\.\w+)\n/;
const UPDATE = /^(INSERT|DELETE|WITH|LOAD|CLEAR|DROP)\b/m;
/** Each `$` line, with those that continue it, and then its output. */
const PROMPT = /^\$ ((?:.*\\\n)*.*)\n?((?:(?!\$ ).*\n?)*)/gm;

const demoStore = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
afterAll(() => rmSync(demoStore, { recursive: true }));
beforeAll(async () => {
  const args = ['load', '--location', demoStore, '--model', 'examples/model.ttl', 'examples/countries.ttl'];
  outputOf(await cli(args, { cwd: PROJECT }));
});

function startSession(store) {
  const session = new Session(scratchDirectory(), store);
  onTestFinished(() => session.stopServer());
  return session;
}

function outputOf({ status, stdout, stderr }) {
  expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: expect.not.stringMatching(/warning/i) });
  return stdout;
}

/** By language. Each gives the block's output, if it has any. */
const RUNNERS = {
  sh: async (session, text) => outputOf(await runShell(session, text)),

  async console(session, text) {
    expect(text).toMatch(/^\$ /);
    for (const [, command, shown] of text.matchAll(PROMPT)) {
      const { stdout, stderr } = await runShell(session, command);
      expectOutput(stderr + stdout, { language: 'text', text: shown.trimEnd() });
    }
  },

  async sparql(session, text) {
    const output = outputOf(await session.sparql(UPDATE.test(text) ? 'update' : 'query', text));
    expect(output).not.toMatch(/^0 rows$/m);
    return output;
  },

  async turtle(session, text) {
    writeFileSync(join(session.folder, '.model.ttl'), text);
    // `check` warns of a cluster that has not been allowed. `graph` only compiles.
    const command = text.includes('mdlc:engineUrl') ? 'graph' : 'check';
    expect(outputOf(await session.trimaran(['model', command, '.model.ttl']))).not.toMatch(/warning| 0 indexes/);
  },

  // A module that is saved is run by the command that names it.
  js: (session, text, file) => (file ? undefined : runScript(session, text)),

  async ts(session, text, file) {
    session.plugins.push(await buildRecipe(file, text, session.folder));
  },
};

async function runBlock(session, block, earlierOutput) {
  const { language, text } = block;
  if (language === 'text' || language === 'json') {
    expect(earlierOutput, 'the output of the block before').toBeDefined();
    return expectOutput(earlierOutput, block);
  }
  expect(Object.keys(RUNNERS), 'a block that cannot run belongs in not-run.ts').toContain(language);
  const file = FILE_NAME.exec(text)?.[1];
  if (file) await session.save(file, text);
  return RUNNERS[language](session, text, file);
}

const pagesWithExamples = PAGES.filter((page) => page.blocks.some((block) => !isListed(page, block)));

test.for(pagesWithExamples)('the examples of $file run as shown', async (page) => {
  // That page makes the store that the others start from.
  const session = startSession(page.file === 'examples/README.md' ? undefined : demoStore);
  let output;
  for (const block of page.blocks) {
    try {
      output = isListed(page, block) ? undefined : await runBlock(session, block, output);
    } catch (error) {
      error.message += `\n\nin this block of ${page.file}:\n${block.text}`;
      throw error;
    }
  }
});

test('each entry of not-run.ts stands for exactly one block', () => {
  const blocksOf = (entry) => PAGES.flatMap((page) => page.blocks.filter((block) => listsBlock(entry, page, block)));
  expect(NOT_RUN.filter((entry) => blocksOf(entry).length !== 1)).toEqual([]);
});
