import { randomUUID } from 'node:crypto';
import { piecesOf } from '../../formats/input/content.js';
import type { CorpusFiles } from '../../search/text/corpus/load-corpus.js';
import type { ServerRequest } from './server-request.js';

/** The request that sends both files as they are, a chunk at a time. */
export function corpusForm(files: CorpusFiles): ServerRequest {
  const boundary = randomUUID();
  async function* body(): AsyncGenerator<string | Uint8Array> {
    for (const field of ['words', 'docs'] as const) {
      const { content, name = field } = files[field];
      const fileName = name.replace(/["\\\p{Control}]/gu, '_');
      yield `--${boundary}\r\nContent-Disposition: form-data; name="${field}"; filename="${fileName}"\r\n\r\n`;
      yield* piecesOf(content);
      yield '\r\n';
    }
    yield `--${boundary}--\r\n`;
  }
  return { method: 'PUT', headers: { 'Content-Type': `multipart/form-data; boundary=${boundary}` }, body: body() };
}
