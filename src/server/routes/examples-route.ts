import type { RequestHandler } from 'express';

export interface ExampleQuery {
  /** That of its file, without the extension. */
  readonly name: string;
  readonly title: string;
  readonly query: string;
}

export function sendExamples(examples: readonly ExampleQuery[] = []): RequestHandler {
  return (_request, response) => void response.json(examples);
}
