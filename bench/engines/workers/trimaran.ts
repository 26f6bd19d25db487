import { type QueryResult, Repository } from '../../../dist/index.js';
import { timeOnce } from '../../harness/timing.js';
import type { Rows } from '../engine.js';
import { loadStore, NO_INDEXES, readAnswer } from '../trimaran.js';
import { serveRequests, timed } from './serve-requests.js';

let repository: Repository;

async function rowsOf(result: QueryResult): Promise<Rows> {
  if (result.form === 'ask') return [[String(result.value)]];
  const rows: Rows = [];
  if (result.form === 'select') {
    const variables = result.variables.toSorted();
    for await (const row of result) rows.push(variables.map((variable) => row.get(variable)?.value ?? null));
  } else {
    for await (const { subject, predicate, object } of result.quads()) {
      rows.push([subject.value, predicate.value, object.value]);
    }
  }
  return rows;
}

await serveRequests({
  load: (file: string, location: string, hasIndexes: boolean) =>
    timeOnce(() => loadStore(location, file, hasIndexes ? undefined : NO_INDEXES)),
  open: (location: string) => timeOnce(async () => (repository = await Repository.open({ location }))),
  async query(text: string, keepRows: boolean) {
    if (!keepRows) return timeOnce(async () => readAnswer(await repository.query(text)));
    const { sample, result } = await timed(async () => rowsOf(await repository.query(text)));
    return { ...sample, rows: result };
  },
});
