import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import type { Bindings, Quad } from '@rdfjs/types';
import { Store, StreamParser } from 'n3';
import { timeOnce } from '../../harness/timing.js';
import type { Rows } from '../engine.js';
import { boundVariables, importPeer, serveRequests, timed } from './serve-requests.js';

const PACKAGE = '@comunica/query-sparql-rdfjs';

type Answer = boolean | Quad[] | Bindings[];

const store = new Store();
let engine: { query(text: string, context: object): Promise<{ execute(): Promise<boolean | { toArray(): Answer }> }> };

async function answer(text: string): Promise<Answer> {
  const result = await (await engine.query(text, { sources: [store] })).execute();
  return typeof result === 'boolean' ? result : result.toArray();
}

function rowsOf(answer: Answer): Rows {
  if (typeof answer === 'boolean') return [[String(answer)]];
  const variables = boundVariables(
    answer.map((row) => ('keys' in row ? [...row.keys()].map(({ value }) => value) : [])),
  );
  return answer.map((row) =>
    'keys' in row
      ? variables.map((variable) => row.get(variable)?.value ?? null)
      : [row.subject.value, row.predicate.value, row.object.value],
  );
}

await serveRequests({
  async version() {
    engine = new (await importPeer(PACKAGE)).QueryEngine();
    return createRequire(import.meta.url)(`${PACKAGE}/package.json`).version;
  },
  load: (file: string) => timeOnce(() => once(store.import(createReadStream(file).pipe(new StreamParser())), 'end')),
  async query(text: string, keepRows: boolean) {
    const { sample, result } = await timed(() => answer(text));
    return { ...sample, rows: keepRows ? rowsOf(result) : undefined };
  },
});
