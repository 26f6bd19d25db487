import { createHash } from 'node:crypto';
import { type Engine, type Rows, TimedOut, withTimeout } from '../engines/engine.js';
import { type Budget, repeat, type Timing } from '../harness/timing.js';
import { canonicalAnswer } from './compare-answers.js';

export const TIMEOUT_MS = 10_000;

export type Outcome =
  | ({ readonly kind: 'answered'; readonly rows: number; readonly digest: string } & Timing)
  | { readonly kind: 'timedOut' }
  | { readonly kind: 'failed'; readonly reason: string };

/** The first run gives the answer that is compared. */
export async function measureQuery(engine: Engine, text: string, budget: Budget): Promise<Outcome> {
  await engine.start();
  let answer: Rows | undefined;
  try {
    const timing = await repeat(async () => {
      const run = await withTimeout(engine.query(text, !answer), TIMEOUT_MS);
      answer ??= run.rows;
      return run;
    }, budget);
    const canonical = canonicalAnswer(answer!, text.includes('ORDER BY'));
    return {
      kind: 'answered',
      ...timing,
      rows: answer!.length,
      digest: createHash('sha256').update(canonical).digest('hex'),
    };
  } catch (error) {
    if (!(error instanceof TimedOut)) return { kind: 'failed', reason: (error as Error).message };
    await engine.stop();
    return { kind: 'timedOut' };
  }
}
