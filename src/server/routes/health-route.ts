import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestHandler } from 'express';

/** Less than a probe usually waits. */
const PATIENCE_MILLISECONDS = 2000;

export interface HealthOptions {
  /** For a store in a database. Resolves once that has answered. */
  readonly ping?: () => Promise<void>;
}

/** Anyone may ask, so probes that come together share one ping, and the answer names no host. */
export function sendHealth({ ping }: HealthOptions): RequestHandler {
  let pinging: Promise<boolean> | undefined;
  const isReachable = (send: () => Promise<void>) => {
    pinging ??= send()
      .then(() => true)
      .catch(() => false)
      .finally(() => (pinging = undefined));
    return Promise.race([pinging, sleep(PATIENCE_MILLISECONDS, false, { ref: false })]);
  };
  return async (_request, response) => {
    if (!ping || (await isReachable(ping))) response.json({ status: 'ok' });
    else response.status(503).json({ status: 'unavailable', detail: 'the database is out of reach' });
  };
}
