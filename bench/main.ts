import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { PartContext } from './harness/part.js';
import { describeMachine, recordPart } from './harness/results.js';
import { LOCAL_CACHE, parseSize } from './harness/settings.js';
import { figuresTable, markdownTable } from './harness/tables.js';
import { PARTS } from './parts.js';
import { writeReport } from './report/write-report.js';

const USAGE = `npm run bench -- [PART...] [options]

  PART            ${Object.keys(PARTS).join(', ')}; all by default
  --size 2m       triples of generated data
  --only PATTERN  only the cases whose names match this regular expression
  --peers A,B     only these peers, or "none". The stores are oxigraph-npm, oxigraph-memory,
                  oxigraph-disk, virtuoso and comunica
  --record        write the figures to bench/results.json and docs/performance.md
  --redraw        only draw that page again, from the recorded figures`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    size: { type: 'string', default: '2m' },
    only: { type: 'string' },
    peers: { type: 'string' },
    record: { type: 'boolean' },
    redraw: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

const cleanUps: (() => unknown)[] = [];

async function runPart(name: string, scratch: string): Promise<void> {
  const skipped = new Set<string>();
  const context: PartContext = {
    triples: parseSize(options.size),
    only: options.only === undefined ? undefined : new RegExp(options.only),
    wants: (peer) => options.peers?.toLowerCase().split(',').includes(peer.toLowerCase()) ?? true,
    scratchFolder: () => mkdtempSync(join(scratch, `${name}-`)),
    atEnd: (cleanUp) => void cleanUps.push(cleanUp),
    log: (message) => console.error(`${name}: ${message}`),
    skip(what, reason) {
      if (!skipped.has(what)) context.log(`skipped ${what}: ${reason}`);
      skipped.add(what);
    },
  };
  const result = await (await PARTS[name]())(context);
  console.log(`\n## ${name}\n`);
  for (const table of [...result.tables, figuresTable(result.figures)]) console.log(markdownTable(table));
  if (!options.record) return;
  await recordPart(name, { ...result, machine: describeMachine(), skipped: [...skipped] });
  await writeReport();
}

function refuse(problem: string): never {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

async function main(): Promise<void> {
  const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) refuse(`there is no part "${unknown}"`);
  if (options.record && options.only) refuse('--record takes whole parts, so it does not go with --only');
  mkdirSync(LOCAL_CACHE, { recursive: true });
  const scratch = mkdtempSync(join(LOCAL_CACHE, 'run-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    const started = performance.now();
    await runPart(name, scratch).catch((error) => {
      console.error(`${name} has failed:`, error); // the other parts can still be measured
      process.exitCode = 1;
    });
    console.error(`${name}: took ${Math.round((performance.now() - started) / 1000)} s`);
  }
  for (const cleanUp of cleanUps) await cleanUp();
}

if (options.help) console.log(USAGE);
else if (options.redraw) await writeReport();
else await main();
