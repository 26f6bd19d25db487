import { closeSync, openSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Quad, Term } from '@rdfjs/types';
import { timeOnce } from '../../harness/timing.js';
import type { Rows } from '../engine.js';
import { boundVariables, importPeer, serveRequests, timed } from './serve-requests.js';

type Answer = boolean | Quad[] | Map<string, Term>[];

let store: { load(input: Iterable<Uint8Array>, options: object): void; query(text: string, options?: object): unknown };

function* chunksOf(file: string): Generator<Uint8Array> {
  const descriptor = openSync(file, 'r');
  const buffer = new Uint8Array(1 << 20);
  for (let size; (size = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, size);
  closeSync(descriptor);
}

function rowsOf(answer: Answer): Rows {
  if (typeof answer === 'boolean') return [[String(answer)]];
  const variables = boundVariables(answer.map((row) => (row instanceof Map ? row.keys() : [])));
  return answer.map((row) =>
    row instanceof Map
      ? variables.map((variable) => row.get(variable)?.value ?? null)
      : [row.subject.value, row.predicate.value, row.object.value],
  );
}

await serveRequests({
  async version() {
    store = new (await importPeer('oxigraph')).Store();
    return createRequire(import.meta.url)('oxigraph/package.json').version;
  },
  load: (file: string) =>
    timeOnce(() => store.load(chunksOf(file), { format: file.split('.').at(-1), no_transaction: true })),
  async query(text: string, keepRows: boolean) {
    const { sample, result } = await timed(() => store.query(text) as Answer);
    return { ...sample, rows: keepRows ? rowsOf(result) : undefined };
  },
  async exportJson(text: string) {
    const { sample, result } = await timed(() => store.query(text, { results_format: 'json' }) as string);
    return { ...sample, count: JSON.parse(result).results.bindings.length };
  },
});
