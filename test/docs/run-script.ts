/** Runs a JavaScript example in this process, and gives what it has logged. */
import { format } from 'node:util';
import { Repository } from '../../src/index.js';

const AsyncFunction = (async () => {}).constructor;
const IMPORT = /^import (\{[^}]*\}|\w+) from ('[^']+');$/gm;

const ENTRY_POINTS = {
  trimaran: () => import('../../src/index.js'),
  'trimaran/express': () => import('../../src/express.js'),
  'trimaran/plugin': () => import('../../src/plugin.js'),
};

export async function runScript(session, source) {
  const body = source.replace(IMPORT, (_, names, from) => {
    const pattern = names.startsWith('{') ? names : `{ default: ${names} }`;
    return `const ${pattern} = await load(${from});`;
  });
  const script = new AsyncFunction('load', 'console', 'repository', `'use strict'; {\n${body}\n}`);
  let output = '';
  const log = (...values) => void (output += `${format(...values)}\n`);

  await session.stopServer();
  const earlierFolder = process.cwd();
  process.chdir(session.folder);
  let repository;
  try {
    if (!source.includes('const repository')) repository = await Repository.open({ location: 'data' });
    await script(load, { log }, repository);
    return output;
  } finally {
    process.chdir(earlierFolder);
    await repository?.close();
  }
}

function load(name) {
  return ENTRY_POINTS[name]?.() ?? import(name);
}
