import { setTimeout as sleep } from 'node:timers/promises';
import { CancelledError, TrimaranError } from '../../base/errors.js';
import type { JobStatus } from '../../host/jobs.js';
import type { JobOptions } from '../../repository/indexes/index-jobs.js';

const POLL_MILLISECONDS = 100;

/** Follows a server's job to its end. `ask` sends a request to the job's address. */
export async function followJob<Result>(
  accepted: JobStatus,
  ask: (method: 'GET' | 'DELETE') => Promise<JobStatus>,
  { signal, onProgress }: JobOptions,
): Promise<Result> {
  let job = accepted;
  while (!job.endedAt) {
    if (job.progress) onProgress?.(job.progress);
    await sleep(POLL_MILLISECONDS);
    job = await ask(signal?.aborted ? 'DELETE' : 'GET');
  }
  if (job.state === 'cancelled') throw new CancelledError('the job was cancelled');
  if (job.error !== undefined) throw new TrimaranError(job.error);
  return job.result as Result;
}
