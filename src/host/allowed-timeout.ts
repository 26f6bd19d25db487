import { TrimaranError } from '../base/errors.js';
import type { Repository } from '../repository/repository.js';
import type { QueryRequest } from './endpoint.js';

/** The caller has asked for more time than the model gives, and may not. */
export class LongTimeoutError extends TrimaranError {
  override readonly name = 'LongTimeoutError';
}

/** Nothing stands for the model's limit. */
export async function allowedTimeout(request: QueryRequest, repository: Repository): Promise<number | undefined> {
  const { timeoutMs, longTimeout } = request;
  if (timeoutMs === undefined || !longTimeout) return timeoutMs;
  const { timeoutQuery } = (await repository.model()).settings;
  // In both, 0 is no limit.
  if ((timeoutMs || Infinity) <= (timeoutQuery * 1000 || Infinity)) return timeoutMs;
  if (longTimeout === 'shorten') return undefined;
  throw new LongTimeoutError(`a timeout of more than ${timeoutQuery} s needs a token that may write`);
}
