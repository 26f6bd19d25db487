import { realpathSync, statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { QueryError, UsageError } from '../../base/errors.js';
import type { RemoteDocument } from '../../sparql/remote/remote-access.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { describeSystemError, fileChunks, isInside } from '../files.js';
import { REPOSITORIES_FOLDER } from '../repositories/folder-catalog.js';

/** The one folder whose files `file:` URLs may name. */
export class ImportFolder {
  readonly #path: string;
  readonly #realPath: string;

  /** @param location That of the repository that loads. The files of any other, such as its dumps, are closed to it. */
  constructor(
    path: string,
    private readonly location?: string,
  ) {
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
      await this.#refuseOtherRepositories(resolve(written), url);
      const file = await realpath(written);
      await this.#refuseOtherRepositories(file, url);
      if (isInside(this.#realPath, file)) return file;
    }
    throw new QueryError(`<${url.href}> is not allowed: it is outside the folder given by --import-dir`);
  }

  /** Goes up to the import folder. The nearest location on the way must be the repository's own. */
  async #refuseOtherRepositories(file: string, url: URL): Promise<void> {
    if (this.location === undefined) return;
    const own = await realpath(this.location);
    for (let path = file; isInside(this.#path, path) || isInside(this.#realPath, path); path = dirname(path)) {
      const isLocation = storeFileIn(path) !== undefined;
      if (isLocation && (await realpath(path)) === own) return;
      if (isLocation || (basename(path) === REPOSITORIES_FOLDER && storeFileIn(dirname(path)))) {
        throw new QueryError(`<${url.href}> is not allowed: it is among the files of another repository`);
      }
      if (path === dirname(path)) return;
    }
  }
}
