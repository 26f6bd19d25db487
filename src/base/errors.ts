/** The errors that Trimaran throws on purpose. Anything else that reaches a caller is a bug. */

/** Where in a text something stands. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** Reads like `data.ttl:14:3`, or `line 14, column 3` for a text that has no name. */
export function describePlace({ file, line, column }: Place): string {
  if (file !== undefined) return [file, line, column].filter((part) => part !== undefined).join(':');
  if (line === undefined) return '';
  return column === undefined ? `line ${line}` : `line ${line}, column ${column}`;
}

export interface TrimaranErrorOptions extends ErrorOptions {
  readonly place?: Place;
  /** The name of the limit on size that has been passed. By default, that of the cause. */
  readonly limit?: string;
}

/** The message is the place, if there is one, and then the problem. */
export class TrimaranError extends Error {
  override readonly name: string = 'TrimaranError';
  readonly place?: Place;
  readonly limit?: string;

  constructor(
    readonly problem: string,
    options: TrimaranErrorOptions = {},
  ) {
    const where = options.place && describePlace(options.place);
    super(where ? `${where}: ${problem}` : problem, options);
    this.place = options.place;
    this.limit = options.limit ?? (options.cause instanceof TrimaranError ? options.cause.limit : undefined);
  }
}

/** RDF input that cannot be read. */
export class DataError extends TrimaranError {
  override readonly name = 'DataError';
}

/** A query or update that is at fault: its syntax, or what it asks for. */
export class QueryError extends TrimaranError {
  override readonly name = 'QueryError';
}

/** A call with an argument that makes no sense, such as the id of an index that the model lacks. */
export class UsageError extends TrimaranError {
  override readonly name = 'UsageError';
}

/** A call that names something that is not there, such as a user. */
export class NotFoundError extends TrimaranError {
  override readonly name = 'NotFoundError';
}

/** A call that would make something whose name is taken. */
export class ConflictError extends TrimaranError {
  override readonly name = 'ConflictError';
}

/** The store cannot be opened, read or written. */
export class StorageError extends TrimaranError {
  override readonly name: string = 'StorageError';
}

/** A write for which there is no room. It has changed nothing, and may be tried again. */
export class DiskFullError extends StorageError {
  override readonly name = 'DiskFullError';
}

/** A database or a search engine that cannot be reached just now. Nothing has changed, and the call may be tried again. */
export class UnavailableError extends StorageError {
  override readonly name = 'UnavailableError';
}

/** Work that ran out of time. */
export class TimeoutError extends TrimaranError {
  override readonly name = 'TimeoutError';

  static after(timeoutMs: number): TimeoutError {
    // Rounded, since a limit that was given in another unit has a binary fraction's tail.
    return new TimeoutError(`the time limit of ${Number((timeoutMs / 1000).toPrecision(12))} s has passed`);
  }
}

/** A query or update that needs more memory than it may have. */
export class MemoryError extends TrimaranError {
  override readonly name = 'MemoryError';
}

/** Work that its caller stopped. */
export class CancelledError extends TrimaranError {
  override readonly name = 'CancelledError';

  static byCaller(): CancelledError {
    return new CancelledError('the request was cancelled');
  }
}

/** A transaction that is used after its end, or that would wait for ever. */
export class TransactionError extends TrimaranError {
  override readonly name = 'TransactionError';
}

/** Code from outside may throw anything. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
