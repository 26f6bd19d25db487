/** Errors as `application/problem+json` (RFC 9457). */
import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Request, Response } from 'express';
import { DataError, TrimaranError } from '../../base/errors.js';
import { ModelError } from '../../model/model-error.js';
import { notesOf, requestIdOf } from '../monitoring/request-notes.js';
import { breakOffWithNotice } from './break-off.js';

/** A request that is refused for what it is as HTTP. */
export class HttpError extends TrimaranError {
  override readonly name = 'HttpError';

  constructor(
    readonly status: number,
    problem: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(problem);
  }
}

/** Nothing was done, and the same request may succeed a little later. */
export function serverBusy(problem: string, headers: Readonly<Record<string, string>> = {}): HttpError {
  return new HttpError(503, `the server is busy: ${problem}`, { 'Retry-After': '1', ...headers });
}

/** How the clients of another server expect an error. */
export interface ErrorDialect {
  status(error: TrimaranError, usual: number): number;
  /** They join those of the problem, or take their place. */
  members(error: TrimaranError, status: number, request: Request): object;
}

const dialects = new WeakMap<Response, ErrorDialect>();

export function answerErrorsIn(response: Response, dialect: ErrorDialect): void {
  dialects.set(response, dialect);
}

const reporters = new WeakMap<Response, (problem: object) => void>();

/** For an answer whose format can tell of an error after it has begun. `report` must end it. */
export function reportProblemBy(response: Response, report: (problem: object) => void): void {
  reporters.set(response, report);
}

const STATUS_BY_ERROR: Readonly<Record<string, number | undefined>> = {
  DataError: 400,
  ModelError: 400,
  QueryError: 400,
  UsageError: 400,
  LongTimeoutError: 403,
  NotFoundError: 404,
  UnknownRepositoryError: 404,
  FormatError: 406,
  RepositoryExistsError: 409,
  ConflictError: 409,
  ModelChangedError: 412,
  CancelledError: 503,
  MemoryError: 503,
  TimeoutError: 503,
  UnavailableError: 503,
  DiskFullError: 507,
};

function statusOf(error: TrimaranError): number {
  if (error instanceof HttpError) return error.status;
  if (error instanceof DataError && error.limit) return 413;
  return STATUS_BY_ERROR[error.name] ?? 500;
}

function presentable(thrown: unknown): TrimaranError {
  if (thrown instanceof TrimaranError) return thrown;
  // express throws this for a part of a path that it cannot decode.
  if (thrown instanceof URIError && 'status' in thrown) return new HttpError(400, 'the path has a malformed %-escape');
  return new TrimaranError('internal error; see the log of the server');
}

/** @param onFault Told of the errors that are the server's own. */
export function sendProblem(onFault: (error: unknown, requestId: string) => void): ErrorRequestHandler {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- express knows an error handler by its four parameters
  return (thrown: unknown, request, response, _next) => {
    const error = presentable(thrown);
    const usualStatus = statusOf(error);
    const requestId = requestIdOf(response);
    notesOf(response).problem ??= error.message;
    if (usualStatus === 500 || usualStatus === 507) onFault(thrown, requestId);
    const report = reporters.get(response);
    if (response.headersSent && !report) return breakOffWithNotice(response, error.message);

    const dialect = dialects.get(response);
    const status = dialect?.status(error, usualStatus) ?? usualStatus;
    const problem = {
      title: STATUS_CODES[status],
      status,
      detail: error.message,
      requestId,
      cause: error.problem,
      file: error.place?.file,
      line: error.place?.line,
      column: error.place?.column,
      diagnostics: error instanceof ModelError ? error.diagnostics : undefined,
      ...dialect?.members(error, status, request),
    };
    if (report) return report(problem);
    if (error instanceof HttpError) response.set(error.headers);
    response.status(status).type(dialect ? 'application/json' : 'application/problem+json');
    response.json(problem);
  };
}
