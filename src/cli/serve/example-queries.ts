/** Reads the folder of `serve --examples`. */
import { isUtf8 } from 'node:buffer';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DataError } from '../../base/errors.js';
import { unreadable } from '../../host/files.js';
import type { ExampleQuery } from '../../server/repository-router.js';

const QUERY_FILE = /^([^.].*)\.rq$/i;
const BY_NAME = new Intl.Collator('en', { numeric: true });

/** In the order of their names, in which 2 comes before 10. */
export async function readExampleQueries(folder: string): Promise<ExampleQuery[]> {
  const files = await readdir(folder).catch((error: unknown) => Promise.reject(unreadable(folder, error)));
  const examples: ExampleQuery[] = [];
  for (const file of files.sort(BY_NAME.compare)) {
    const name = QUERY_FILE.exec(file)?.[1];
    if (name === undefined) continue;
    const query = await readQuery(join(folder, file));
    examples.push({ name, title: titleIn(query) ?? name, query });
  }
  if (examples.length === 0) throw new DataError('holds no .rq file', { place: { file: folder } });
  return examples;
}

/** The first comment above the query. `#+` starts a line of grlc's metadata, which is no title. */
function titleIn(query: string): string | undefined {
  const lines = query.split(/[\r\n]/).map((line) => line.trim());
  const first = lines.find((line) => !/^#*$|^#\+/.test(line));
  return first?.startsWith('#') ? first.replace(/^#+\s*/, '') : undefined;
}

async function readQuery(file: string): Promise<string> {
  const bytes = await readFile(file).catch((error: unknown) => Promise.reject(unreadable(file, error)));
  if (!isUtf8(bytes)) throw new DataError('is not UTF-8', { place: { file } });
  return new TextDecoder().decode(bytes); // drops a byte order mark
}
