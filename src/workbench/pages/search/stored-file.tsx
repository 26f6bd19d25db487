import { inAnyGraph, iriRef } from '../../api/patterns.js';
import { Problem } from '../../api/problem.js';
import { addressOf, request, token } from '../../api/request.js';
import { select } from '../../api/sparql.js';
import { revision } from '../../api/store-facts.js';
import { formatBytes } from '../../components/amounts.js';
import { ErrorNotice } from '../../components/notice.js';
import { useDownload } from '../../components/use-download.js';
import { useRequest } from '../../components/use-request.js';

/** A resource with this predicate may be a file that the repository keeps. */
export const FILE_CHECKSUM = 'http://schema.org/sha256';
const FILE_NAME = 'http://schema.org/name';

/** Offers the download, if there is such a file and not just triples about one. */
export function StoredFile({ iri }: { iri: string }) {
  const { value: file, error: lookUpError } = useRequest((signal) => fileAt(iri, signal), [revision.value]);
  const { start, isRunning, error } = useDownload();
  if (!file) return <ErrorNotice error={lookUpError} />;

  const download = { fileName: file.name, path: 'files', parameters: { iri } };
  const label = `Download the file (${formatBytes(file.size)})`;
  return (
    <div class="toolbar">
      {token.value ? (
        <button type="button" disabled={isRunning} onClick={() => start(download)}>
          {label}
        </button>
      ) : (
        <a class="button" href={addressOf(download.path, download.parameters).href} download={file.name}>
          {label}
        </a>
      )}
      <ErrorNotice error={error} />
    </div>
  );
}

async function fileAt(iri: string, signal: AbortSignal): Promise<{ name: string; size: number } | undefined> {
  const names = `SELECT ?name { ${inAnyGraph(`${iriRef(iri)} ${iriRef(FILE_NAME)} ?name`)} } LIMIT 1`;
  try {
    const { headers } = await request('files', { method: 'HEAD', parameters: { iri }, signal });
    const { rows } = await select(names, signal);
    return { name: rows.at(0)?.name?.value ?? 'file', size: Number(headers.get('Content-Length')) };
  } catch (error) {
    if (error instanceof Problem && error.status === 404) return undefined;
    throw error;
  }
}
