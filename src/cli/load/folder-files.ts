/** Finds the RDF in a folder. */
import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { DataError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import { startsAsHdt } from '../../formats/hdt/layout.js';
import { openBytes, textOfBytes } from '../../formats/input/open-text.js';
import { findParser, type PluggedParser } from '../../formats/rdf-parser.js';
import { type RdfSyntaxName, syntaxByFileName } from '../../formats/rdf-syntaxes.js';
import { readRdf } from '../../formats/read-rdf.js';
import { fileChunks, unreadable } from '../../host/files.js';
import { DEFAULT_MODEL_FILE, isStoreFile } from '../../host/locations/store-files.js';
import { isDumpFolder } from '../../host/maintenance/dump-folder.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { isQEndpointDirectory } from './qendpoint/data-directory.js';

/** Most files with these extensions are not RDF. */
const GENERAL_EXTENSION = /\.(xml|json)(\.\w+)?$/i;
/** These are not RDF, but may start as it does, or hold some. */
const LOOKALIKE_EXTENSION = /\.(rq|ru|sparql|svg|x?html?|xslt?|md)$/i;
const HDT_INDEX = /\.hdt\.(index|[spo]{3}\.idx)[^/\\]*$/i;
const TURTLE_START = /^(?:\s|#[^\n]*\n)*@(?:prefix|base)\s/;

export interface FolderOptions {
  /** The model's file, which is Turtle, but not data. */
  readonly model?: string;
  /** Of the store that is loaded into. */
  readonly location?: string;
  readonly syntax?: RdfSyntaxName;
  readonly parsers: readonly PluggedParser[];
  readonly limits?: Limits;
  readonly onPassedOver: (file: string, reason: string) => void;
}

/** At any depth, in the order of their names. Links are followed, and nothing is found twice. */
export async function rdfFilesIn(folder: string, options: FolderOptions): Promise<string[]> {
  const { model, parsers, onPassedOver } = options;
  const files: string[] = [];
  const seen = new Set(model !== undefined && existsSync(model) ? [await realpath(model)] : []);

  async function visit(path: string, isInLocation: boolean): Promise<void> {
    const refuse = (error: unknown) => Promise.reject(unreadable(path, error));
    const real = await realpath(path).catch((error: unknown) => (hasRdfName(path) ? refuse(error) : undefined));
    if (real === undefined) return onPassedOver(path, 'it leads nowhere');
    if (seen.has(real)) return;
    seen.add(real);
    if (isUnusedModel(path, options)) return onPassedOver(path, 'it is a model; to use it, give it with --model');
    if (isStoreFile(real)) return;

    const stats = await stat(path).catch(refuse);
    if (stats.isDirectory() && isQEndpointDirectory(path)) {
      onPassedOver(path, 'it is a qEndpoint data directory, which has to be named by itself');
    } else if (isInLocation && isDumpFolder(path)) {
      // It would bring back whatever has been deleted since.
      onPassedOver(path, 'it is an earlier dump of a store, which has to be named by itself');
    } else if (stats.isDirectory()) {
      const holdsStore = storeFileIn(path) !== undefined;
      for (const name of (await readdir(path).catch(refuse)).sort()) {
        if (name.startsWith('.')) onPassedOver(join(path, name), 'it is hidden');
        else await visit(join(path, name), isInLocation || holdsStore);
      }
    } else if (stats.isFile() && findParser(parsers, { name: path })) {
      files.push(path);
    } else {
      const reason = stats.isFile() ? await whyNotRdf(path, options) : 'it is not a file';
      if (reason === undefined) files.push(path);
      else onPassedOver(path, reason);
    }
  }

  await visit(folder, false);
  return files;
}

/** Whoever keeps a model beside the data would expect its indexes. */
function isUnusedModel(path: string, { model, location }: FolderOptions): boolean {
  if (basename(path) !== DEFAULT_MODEL_FILE || model !== undefined) return false;
  const folder = resolve(dirname(path));
  return !storeFileIn(folder) && (location === undefined || folder !== resolve(location));
}

function hasRdfName(file: string): boolean {
  return syntaxByFileName(file) !== undefined && !GENERAL_EXTENSION.test(file);
}

/** A file that is named as RDF, or starts as HDT or Turtle, counts as such whatever follows, so that its faults stop the load. */
async function whyNotRdf(name: string, { syntax, limits }: FolderOptions): Promise<string | undefined> {
  if (hasRdfName(name)) return undefined;
  if (HDT_INDEX.test(name)) return 'it is the search index of an HDT file';
  if (LOOKALIKE_EXTENSION.test(name)) return 'it is not RDF';
  // JSON with a remote context is JSON-LD. Whether that may be fetched is for the load to say.
  let hasRemoteContext = false;
  const loadContext = () => {
    hasRemoteContext = true;
    return Promise.reject(new DataError('the context is not fetched'));
  };
  try {
    if (await startsAsHdtOrTurtle(name)) return undefined;
    for await (const quads of readRdf({ name, syntax, content: fileChunks(name) }, { loadContext, limits })) {
      if (quads.length > 0) return undefined;
    }
    return 'it holds no RDF';
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    if (hasRemoteContext) return undefined;
    const line = error.place?.line === undefined ? '' : `line ${error.place.line}: `;
    return `it does not read as RDF (${line}${error.problem})`;
  }
}

async function startsAsHdtOrTurtle(file: string): Promise<boolean> {
  const bytes = await openBytes(fileChunks(file), file);
  if (startsAsHdt(bytes.start)) return bytes.close().then(() => true);
  const { chunks } = await textOfBytes(bytes, file, {});
  for await (const text of chunks) return TURTLE_START.test(text);
  return false;
}
