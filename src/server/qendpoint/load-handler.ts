import type { RequestHandler } from 'express';
import { RDF_SYNTAXES, syntaxByFileName } from '../../formats/rdf-syntaxes.js';
import type { RdfSource } from '../../formats/read-rdf.js';
import type { Endpoint } from '../../host/endpoint.js';
import { type UploadedSource, type UploadOptions, withUpload } from '../bodies/upload.js';
import { disconnectSignal } from '../http/cancellation.js';
import { answerErrorsIn, HttpError } from '../http/problems.js';
import { setWarnings } from '../http/send-answer.js';
import type { Log } from '../monitoring/log.js';
import { requestIdOf } from '../monitoring/request-notes.js';
import { qendpointErrors } from './qendpoint-errors.js';
import { isDefaultStorage } from './storage-mode.js';

const NO_FILE = new HttpError(400, 'send the data as multipart/form-data, in a part named "file"');

export interface LoadHandlerOptions extends UploadOptions {
  readonly log?: Log;
}

/** In qEndpoint's default storage mode an upload takes the place of all data. */
export function loadHandler(endpoint: Endpoint, options: LoadHandlerOptions): RequestHandler {
  return async (request, response) => {
    answerErrorsIn(
      response,
      qendpointErrors((error) => error === NO_FILE),
    );
    if (!request.is('multipart/form-data')) throw NO_FILE;
    const {
      added,
      removed = 0,
      warnings,
    } = await withUpload(request, options, async (parts) => {
      const sources = parts.filter(({ field }) => field === 'file').map((part) => byFileName(part, options));
      if (sources.length === 0) throw NO_FILE;
      const replace = isDefaultStorage(await endpoint.settings()) ? 'all' : false;
      return endpoint.load({ sources, replace, adoptPrefixes: false }, disconnectSignal(response));
    });
    const message = `an upload has added ${added} statements and removed ${removed}`;
    options.log?.({ level: 'info', event: 'load', message, added, removed, requestId: requestIdOf(response) });
    setWarnings(response, warnings);
    response.json({ loaded: true });
  };
}

/** A browser guesses a part's type, so only that of a plug-in counts. */
function byFileName(part: UploadedSource, { pluginMediaTypes = [] }: UploadOptions): RdfSource {
  const { content, name = '', mediaType = '' } = part;
  if (syntaxByFileName(name)) return { content, name };
  if (pluginMediaTypes.includes(mediaType)) return part;
  const known = RDF_SYNTAXES.map(({ extensions }) => `.${extensions[0]}`).join(', ');
  throw new HttpError(400, `the name of the file must end in one of ${known}, perhaps before .gz, .bz2 or .xz`);
}
