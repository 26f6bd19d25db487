/** Structured cloning turns every error into a plain `Error`. This keeps the class and the fields. */
import { ModelError } from '../../model/model-error.js';
import * as errors from '../../rdf/errors.js';
import { FormatError } from '../choose-format.js';
import { ModelChangedError } from '../model-changed-error.js';

export interface EncodedError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  /** Only for an error that was thrown on purpose. */
  readonly fields?: object;
}

const ERROR_CLASSES = [
  errors.CancelledError,
  errors.ConflictError,
  errors.DataError,
  errors.DiskFullError,
  errors.MemoryError,
  errors.NotFoundError,
  errors.QueryError,
  errors.StorageError,
  errors.TimeoutError,
  errors.TransactionError,
  errors.UsageError,
  FormatError,
  ModelChangedError,
  ModelError,
];

export function encodeError(error: unknown): EncodedError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack } = error;
  return { name, message, stack, fields: error instanceof errors.TrimaranError ? { ...error } : undefined };
}

export function decodeError({ name, message, stack, fields }: EncodedError): Error {
  const error = Object.assign(new Error(message), { name, stack }, fields);
  if (fields) {
    const errorClass = ERROR_CLASSES.find((candidate) => candidate.name === name) ?? errors.TrimaranError;
    Object.setPrototypeOf(error, errorClass.prototype);
  }
  return error;
}
