import type { QueryContext } from '../../../../sparql/extension.js';
import { type FoundRecord, type Match, RECORDS_PER_FETCH } from './record-source.js';

const BYTES_PER_RECORD = 400;

interface Ranked {
  readonly record: FoundRecord;
  readonly score: number;
  readonly arrival: number;
}

/** `TEXTLIMIT`: for each choice of entities, the records in which those score highest. On a tie the later record wins. */
export async function* bestRecords(
  found: AsyncIterable<readonly FoundRecord[]>,
  limit: number,
  { deadline, memory }: QueryContext,
): AsyncGenerator<FoundRecord[]> {
  const best = (group: Ranked[]) =>
    group.sort((left, right) => right.score - left.score || right.arrival - left.arrival).slice(0, limit);
  const groups = new Map<string, Ranked[]>();
  let arrival = 0;
  let held = 0;
  for await (const records of found) {
    for (const record of records) {
      for (const matches of entityChoices(record.matches)) {
        if (++arrival % RECORDS_PER_FETCH === 0) await deadline.pause();
        const entities = matches.filter(isForEntity).flat();
        const key = entities.map(({ value }) => value).join(' ');
        const group = groups.get(key) ?? [];
        group.push({ record: { ...record, matches }, score: totalScore(entities), arrival });
        const kept = group.length > 2 * limit ? best(group) : group;
        groups.set(key, kept);
        held += 1 + kept.length - group.length;
        memory.checkRoom(held * BYTES_PER_RECORD, 'the records that a text limit ranks');
      }
    }
  }

  const kept = [...groups.values()].flatMap(best).map(({ record }) => record);
  for (let start = 0; start < kept.length; start += RECORDS_PER_FETCH)
    yield kept.slice(start, start + RECORDS_PER_FETCH);
}

export function totalScore(matches: readonly Match[]): number {
  return matches.reduce((total, { score }) => total + score, 0);
}

/** Every way to keep one match of each entity scan, and all of each word scan. */
function* entityChoices(matches: FoundRecord['matches']): Generator<FoundRecord['matches']> {
  if (matches.length === 0) {
    yield [];
    return;
  }
  const [first, ...others] = matches;
  for (const choice of isForEntity(first) ? first.map((match) => [match]) : [first]) {
    for (const rest of entityChoices(others)) yield [choice, ...rest];
  }
}

function isForEntity([match]: readonly Match[]): boolean {
  return typeof match.value === 'number';
}
