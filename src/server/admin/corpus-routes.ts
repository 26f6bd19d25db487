/** `/admin/corpus`: the wordsfile and the docsfile, as the two files of a form. */
import type { RequestHandler } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { withUpload } from '../bodies/upload.js';
import { disconnectSignal } from '../http/cancellation.js';
import { HttpError } from '../http/problems.js';
import type { Routes } from '../http/routes.js';

const NO_CORPUS = 'the store has no corpus';
const HOW_TO_SEND = 'send multipart/form-data with the two files "words" and "docs"';

export function corpusRoutes(endpoint: Endpoint): Routes {
  return {
    '/admin/corpus': {
      async GET(_request, response) {
        const { corpus } = await endpoint.status();
        if (!corpus) throw new HttpError(404, NO_CORPUS);
        response.json(corpus);
      },
      PUT: receiveCorpus(endpoint),
      DELETE: async (_request, response) => void response.json(await endpoint.removeCorpus()),
    },
  };
}

function receiveCorpus(endpoint: Endpoint): RequestHandler {
  return async (request, response) => {
    if (!request.is('multipart/form-data')) throw new HttpError(415, HOW_TO_SEND);
    const counts = await withUpload(request, {}, (parts) => {
      const [words, docs] = ['words', 'docs'].map((name) => parts.find(({ field }) => field === name));
      if (!words || !docs || parts.length > 2) throw new HttpError(400, HOW_TO_SEND);
      return endpoint.loadCorpus({ words, docs }, disconnectSignal(response));
    });
    response.json(counts);
  };
}
