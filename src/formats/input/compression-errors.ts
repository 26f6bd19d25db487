import { DataError } from '../../base/errors.js';

export function cutShort(format: string, file: string | undefined, cause?: unknown): DataError {
  return new DataError(`the ${format} data is cut short; was it copied or downloaded whole?`, {
    place: { file },
    cause,
  });
}

export function damaged(format: string, file: string | undefined, cause?: unknown): DataError {
  return new DataError(`the ${format} data is damaged`, { place: { file }, cause });
}
