import { join } from 'node:path';

/** The path of a file under `TRIMARAN_DATA`. */
export function publicData(...path) {
  const root = process.env.TRIMARAN_DATA;
  if (!root) throw new Error(`set TRIMARAN_DATA to the folder that holds ${join(...path)}`);
  return join(root, ...path);
}
