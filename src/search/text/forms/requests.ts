/** Turns the rows that the rest of a group gives a search into the searches to run. */
import { type Batch, columnOf } from '../../../sparql/batch.js';

/** One search to run: the ids of the values that it needs, and the matches that the rest of the group wants with them. */
export interface Request {
  readonly neededIds: readonly number[];
  /** Empty if any match will do. */
  readonly wanted: number[];
}

export function requestsOf(given: Batch, needs: readonly string[], accepted: string | undefined): Iterable<Request> {
  const neededColumns = needs.map((name) => columnOf(given, name));
  const wantedColumn = accepted === undefined ? undefined : given.columns.get(accepted);
  const requests = new Map<string, Request>();
  for (let row = 0; row < given.size; row++) {
    const neededIds = neededColumns.map((column) => column[row]);
    const key = neededIds.join();
    const request = requests.get(key) ?? { neededIds, wanted: [] };
    requests.set(key, request);
    if (wantedColumn) request.wanted.push(wantedColumn[row]);
  }
  return requests.values();
}
