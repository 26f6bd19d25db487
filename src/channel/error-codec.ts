/** Structured cloning turns every error into a plain `Error`. This keeps the class and the fields. */
import * as errors from '../base/errors.js';
import { ModelError } from '../model/model-error.js';

export interface EncodedError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  /** Only for an error that was thrown on purpose. */
  readonly fields?: object;
}

export type ErrorClasses = Readonly<Record<string, { readonly prototype: object } | undefined>>;

/** By their exported names, since a minifier changes the names of classes. */
const ERROR_CLASSES: ErrorClasses = { ...errors, ModelError };

export function encodeError(error: unknown): EncodedError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack } = error;
  return { name, message, stack, fields: error instanceof errors.TrimaranError ? { ...error } : undefined };
}

export function decodeError({ name, message, stack, fields }: EncodedError, moreClasses: ErrorClasses = {}): Error {
  const error = Object.assign(new Error(message), { name, stack }, fields);
  if (fields) {
    const errorClass = ERROR_CLASSES[name] ?? moreClasses[name] ?? errors.TrimaranError;
    Object.setPrototypeOf(error, errorClass.prototype);
  }
  return error;
}
