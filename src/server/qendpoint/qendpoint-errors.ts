/** Spring Boot's error body, and the statuses that qEndpoint gives. */
import { STATUS_CODES } from 'node:http';
import { TimeoutError, type TrimaranError } from '../../base/errors.js';
import { FormatError } from '../../host/answers/choose-format.js';
import type { ErrorDialect } from '../http/problems.js';

/** @param isUnhandled The faults of the caller that this route of qEndpoint answers with 500. */
export function qendpointErrors(isUnhandled?: (error: TrimaranError) => boolean): ErrorDialect {
  return {
    status(error, usual) {
      if (error instanceof TimeoutError || isUnhandled?.(error)) return 500;
      return error instanceof FormatError ? 400 : usual;
    },
    members: ({ message }, status, { originalUrl }) => ({
      timestamp: new Date().toISOString(),
      error: STATUS_CODES[status],
      message,
      path: originalUrl.split('?', 1)[0],
    }),
  };
}
