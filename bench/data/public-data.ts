import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** The path of a file under `TRIMARAN_DATA`. */
export function publicData(...path: string[]): string {
  const root = process.env.TRIMARAN_DATA;
  if (!root) throw new Error(`set TRIMARAN_DATA to the folder that holds ${join(...path)}`);
  return join(root, ...path);
}

/** The text of a gzipped file under `TRIMARAN_DATA`. */
export function unzippedData(...path: string[]): string {
  return gunzipSync(readFileSync(publicData(...path))).toString();
}
