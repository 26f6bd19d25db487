import { realpathSync, statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { QueryError, UsageError } from '../../rdf/errors.js';
import type { RemoteDocument } from '../../sparql/remote/remote-access.js';
import { describeSystemError, fileChunks, isInside } from '../files.js';

/** The one folder whose files `file:` URLs may name. */
export class ImportFolder {
  readonly #path: string;
  readonly #realPath: string;

  constructor(path: string) {
    this.#path = resolve(path);
    try {
      this.#realPath = realpathSync.native(path);
    } catch (cause) {
      throw new UsageError(`cannot import from ${path}: ${describeSystemError(cause)}`, { cause });
    }
    if (!statSync(this.#realPath).isDirectory()) throw new UsageError(`cannot import from ${path}: it is not a folder`);
  }

  async open(url: URL): Promise<RemoteDocument> {
    try {
      const file = await this.#realFile(url);
      // A pipe or a device could keep us waiting for ever.
      if (!(await stat(file)).isFile()) throw new QueryError(`<${url.href}> is not a file`);
      return { url: url.href, content: fileChunks(file) };
    } catch (cause) {
      if (cause instanceof QueryError) throw cause;
      throw new QueryError(`<${url.href}> cannot be read: ${describeSystemError(cause)}`, { cause });
    }
  }

  /** The path is checked as written first, so that the error does not tell which files exist elsewhere. */
  async #realFile(url: URL): Promise<string> {
    const written = fileURLToPath(url);
    if (isInside(this.#path, written) || isInside(this.#realPath, written)) {
      const file = await realpath(written);
      if (isInside(this.#realPath, file)) return file;
    }
    throw new QueryError(`<${url.href}> is not allowed: it is outside the folder given by --import-dir`);
  }
}
