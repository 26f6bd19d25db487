/** Turns the arguments of `load` into sources: files, folders, URLs and standard input. */
import { stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { DataError } from '../../base/errors.js';
import { mediaTypesOf } from '../../formats/rdf-parser.js';
import { RDF_SYNTAXES, syntaxByName } from '../../formats/rdf-syntaxes.js';
import type { RdfSource } from '../../formats/read-rdf.js';
import { fileChunks, readableFileSize } from '../../host/files.js';
import { shownUrl } from '../../host/remote/http-exchange.js';
import { nodeRemoteAccess } from '../../host/remote/node-remote-access.js';
import { type FolderOptions, rdfFilesIn } from './folder-files.js';

export interface Input {
  /** In bytes, if it is known. */
  readonly size?: number;
  /** Called in its turn, so that no connection idles while other inputs are read. */
  open(): Promise<StreamedSource> | StreamedSource;
}

type StreamedSource = RdfSource & { readonly content: AsyncIterable<Uint8Array> };

/** Names every file that cannot be read, not only the first. */
export async function findInputs(names: readonly string[], options: FolderOptions): Promise<Input[]> {
  const inputs: Input[] = [];
  const problems: string[] = [];
  const noteProblem = (error: unknown) => {
    if (!(error instanceof DataError)) throw error;
    problems.push(error.message);
    return [];
  };

  for (const name of names) {
    if (name === '-') inputs.push({ open: () => ({ name: 'stdin', content: process.stdin }) });
    else if (/^https?:\/\//i.test(name) && URL.canParse(name)) inputs.push(urlInput(new URL(name), options));
    else {
      for (const file of await filesAt(name, options).catch(noteProblem)) {
        inputs.push(...(await fileInput(file).then((input) => [input], noteProblem)));
      }
    }
  }
  if (problems.length > 0) throw new DataError(problems.join('\n'));
  return inputs;
}

async function filesAt(name: string, options: FolderOptions): Promise<string[]> {
  const path = /^file:\/\/\//i.test(name) ? pathOf(name) : name;
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return [path];
  const files = await rdfFilesIn(path, options);
  if (files.length === 0) throw new DataError('this folder has no RDF files', { place: { file: name } });
  return files;
}

function pathOf(fileUrl: string): string {
  try {
    return fileURLToPath(fileUrl);
  } catch (cause) {
    throw new DataError('this URL names no file', { place: { file: fileUrl }, cause });
  }
}

async function fileInput(name: string): Promise<Input> {
  return { size: await readableFileSize(name), open: () => ({ name, content: fileChunks(name) }) };
}

/** Whoever types a URL has allowed it, and the redirects that it leads to. */
function urlInput(url: URL, { syntax, parsers }: FolderOptions): Input {
  const wanted = syntax && syntaxByName(syntax);
  const mediaTypes = (wanted ? [wanted] : RDF_SYNTAXES).map(({ mediaTypes }) => mediaTypes[0]);
  const accept = [...mediaTypes, ...(wanted ? [] : mediaTypesOf(parsers)), '*/*;q=0.1'].join(', ');
  return {
    async open() {
      const document = await nodeRemoteAccess({ allowRemote: ['*'] }).get(url.href, { accept });
      return { name: shownUrl(url), baseIri: document.url, mediaType: document.mediaType, content: document.content };
    },
  };
}
