import { decodeWarnings, WARNING_HEADER } from '../../../../formats/warning-header.js';
import type { LoadSummary } from '../../../../host/endpoint.js';
import { problemIn, unreachable } from '../../../api/problem.js';
import { addressOf, authorization } from '../../../api/request.js';

export interface UploadChoices {
  readonly files: readonly File[];
  /** Empty for the default graph. */
  readonly graph: string;
  readonly replace: boolean;
  readonly skipInvalid: boolean;
}

/** All files in one request, and so in one commit. `fetch` cannot tell how much of a body has gone. */
export function sendFiles(
  choices: UploadChoices,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<LoadSummary> {
  const form = new FormData();
  // The system's guess at a type would outrank the file's name and content.
  for (const file of choices.files)
    form.append('file', file.slice(0, file.size, 'application/octet-stream'), file.name);

  return new Promise((resolve, reject) => {
    const call = new XMLHttpRequest();
    call.open('POST', addressFor(choices));
    for (const [name, value] of Object.entries(authorization())) call.setRequestHeader(name, value);
    call.responseType = 'text';
    call.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    call.onerror = () => reject(unreachable());
    call.onabort = () => reject(new DOMException('the upload was cancelled', 'AbortError'));
    call.onload = () => {
      const isSummary = call.status < 300 && call.getResponseHeader('Content-Type')?.includes('json');
      if (!isSummary) return reject(problemIn(call.status, call.responseText));
      const summary = JSON.parse(call.responseText) as Omit<LoadSummary, 'warnings'>;
      resolve({ warnings: decodeWarnings(call.getResponseHeader(WARNING_HEADER) ?? ''), ...summary });
    };
    signal.addEventListener('abort', () => call.abort());
    call.send(form);
  });
}

function addressFor({ graph, replace, skipInvalid }: UploadChoices): URL {
  return addressOf('store', {
    graph: graph.trim() || undefined,
    replace: String(replace),
    'skip-invalid': String(skipInvalid),
  });
}
