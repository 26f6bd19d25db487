/**
 * Closes a cycle: two patterns each offer a sorted list of values for one variable, and a row gets those on both.
 * The work follows the shorter list, and the rows that only the first pattern would give are never made.
 */
import { firstAtLeast } from '../../../storage/rows/column-search.js';
import type { Batch } from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import type { Operator, RunContext } from '../operator.js';
import { type AccessPath, accessPath, hasOnlyQuadTests, withoutQuadTests } from './access-path.js';
import { type Matcher, MatchReader } from './match-reader.js';
import { Matches } from './matches.js';
import { ABSENT, type RangeTable } from './range-table.js';
import { RangeTables } from './range-tables.js';

const MOST_TRUSTED_FAN_OUT = 32;
/** A list that is this many times longer than the other is searched, not read through. */
const SKEW_TO_SEARCH = 8;
/** Values that are on one list only fill no batch, so they must bound the time between two looks at the deadline. */
const MOST_VALUES_AT_ONCE = 2 ** 20;

/** One pattern's list for each input row. */
interface Lists {
  readonly path: AccessPath;
  readonly keys: Uint32Array;
  readonly table: RangeTable;
}

export function intersect({ lookUps, fanOut }: StepOf<'intersect'>, context: RunContext): Operator {
  const { quads } = context.snapshot;
  const oneAfterTheOther = context.start(lookUps);
  const reader = new MatchReader(context.deadline);
  const tables = lookUps.map(() => new RangeTables(context.deadline));
  // What a row costs without the tables. The estimate is not trusted far, since a LIMIT may soon end the work.
  const lookUpsPerRow = 2 + Math.min(fanOut, MOST_TRUSTED_FAN_OUT);
  const drops = lookUps.flatMap((step) => step.drops);

  /** Undefined if the pattern gives no plain lists, or while too few rows have come for a table to pay. */
  async function listsOf(side: number, batch: Batch): Promise<Lists | undefined> {
    const path = accessPath({ ...lookUps[side], drops: [] }, batch, quads);
    const { keys, constants, prefix } = path;
    if (!keys || constants.length !== 1 || prefix.length !== 2 || !hasOnlyQuadTests(path)) return undefined;
    const table = await tables[side].tableFor(quads.tree(path.order), path, lookUpsPerRow * batch.size);
    return table && { path: withoutQuadTests(path), keys, table };
  }

  return async function* (input) {
    for await (const batch of input) {
      const [first, second] = [await listsOf(0, batch), await listsOf(1, batch)];
      if (first && second) {
        const outputs = first.path.outputs.filter(({ variable }) => !drops.includes(variable));
        const stopsAtFirst = outputs.length === 0 && lookUps[1].ignoresCopies;
        const matches = new Matches(batch, { ...first.path, outputs }, drops, stopsAtFirst);
        const matcher = new ListMatcher(matches, first, second);
        while (!matcher.done) {
          const found = await reader.next(matcher);
          if (found.size > 0) yield found;
        }
      } else {
        yield* oneAfterTheOther([batch]);
      }
    }
  };
}

class ListMatcher implements Matcher {
  #row = 0;
  /** Where the first list of that row goes on, if the last batch ended in it. */
  #resumeAt = 0;

  constructor(
    readonly matches: Matches,
    private readonly first: Lists,
    private readonly second: Lists,
  ) {}

  get done(): boolean {
    return this.#row === this.first.keys.length;
  }

  fill(): undefined {
    const { first, second } = this;
    for (let values = 0; !this.done && values < MOST_VALUES_AT_ONCE; this.#row++) {
      const place = first.table.placeOf(first.keys[this.#row]);
      const otherPlace = place === ABSENT ? ABSENT : second.table.placeOf(second.keys[this.#row]);
      if (otherPlace === ABSENT) continue;
      const start = Math.max(first.table.starts[place], this.#resumeAt);
      const end = first.table.starts[place + 1];
      const otherStart = second.table.starts[otherPlace];
      const otherEnd = second.table.starts[otherPlace + 1];
      values += Math.min(end - start, otherEnd - otherStart);
      this.#resumeAt = this.#addCommon(start, end, otherStart, otherEnd);
      if (this.#resumeAt < end) break;
      this.#resumeAt = 0;
    }
    this.matches.copyValues(first.table.quads);
  }

  /** Returns how far it got in the first list, which is short of `end` once the matches are full. */
  #addCommon(index: number, end: number, otherIndex: number, otherEnd: number): number {
    const { matches } = this;
    const { quads } = this.first.table;
    const list = quads.columns[2];
    const otherList = this.second.table.quads.columns[2];
    const isLonger = end - index > SKEW_TO_SEARCH * (otherEnd - otherIndex);
    const isShorter = otherEnd - otherIndex > SKEW_TO_SEARCH * (end - index);
    while (index < end && otherIndex < otherEnd) {
      const difference = (list[index] - otherList[otherIndex]) | 0;
      if (difference === 0) {
        if (matches.add(quads, index, index + 1, this.#row) === index) return index;
        if (matches.isSettled(this.#row)) break;
        index++;
        otherIndex++;
      } else if (isLonger && difference < 0) {
        index = firstAtLeast(list, otherList[otherIndex], index, end);
      } else if (isShorter && difference > 0) {
        otherIndex = firstAtLeast(otherList, list[index], otherIndex, otherEnd);
      } else {
        // The list with the smaller value moves on. Its sign decides, since a branch would often be guessed wrong.
        const isSmaller = difference >>> 31;
        index += isSmaller;
        otherIndex += 1 - isSmaller;
      }
    }
    return end;
  }
}
