import { type Place, TimeoutError } from '../../base/errors.js';
import { echoOf } from '../../host/answers/dialects/qlever-answer.js';
import type { ErrorDialect } from '../http/problems.js';

/** @param text The query or update, if there is one. */
export function qleverErrors(text: string): ErrorDialect {
  const start = performance.now();
  return {
    status: (error, usual) => (error instanceof TimeoutError ? 429 : usual === 401 ? 403 : usual),
    members(error) {
      const elapsedMs = Math.round(performance.now() - start);
      return {
        query: echoOf(text),
        status: 'ERROR',
        exception: error.message,
        resultsize: 0,
        time: { total: elapsedMs, computeResult: elapsedMs },
        metadata: metadataOf(text, error.place),
      };
    },
  };
}

/** The word at the place. Indexes and `positionInLine` count characters from 0, and `stopIndex` is the word's last. */
function metadataOf(text: string, { line, column }: Place = {}): object | undefined {
  const shown = echoOf(text);
  if (line === undefined || column === undefined) return undefined;
  const lines = shown.split(/(?<=\r\n|\r(?!\n)|\n)/);
  const positionInLine = column - 1;
  if (line > lines.length && shown !== text) return { line, positionInLine };
  const startIndex = [...lines.slice(0, line - 1).join('')].length + positionInLine;
  const rest = [...shown].slice(startIndex).join('');
  const wordLength = [...(/^\S+/.exec(rest)?.[0] ?? ' ')].length;
  return { startIndex, stopIndex: startIndex + wordLength - 1, line, positionInLine };
}
