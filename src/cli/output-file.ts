/** Writes a file that has its name only once it is whole. */
import { randomBytes } from 'node:crypto';
import { createWriteStream, rmSync, type WriteStream } from 'node:fs';
import { realpath, rename, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { unwritable } from '../host/files.js';
import { isStoreFile } from '../host/store-files.js';
import { TrimaranError } from '../base/errors.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Gzips it if its name says so. After a failure, an earlier file of that name is as it was. */
export async function writeOutputFile(
  file: string,
  chunks: AsyncIterable<Uint8Array>,
  { mayBelongToStore = false } = {},
): Promise<void> {
  const writeTo = (stream: WriteStream) =>
    /\.(gz|gzip)$/i.test(file) ? pipeline(chunks, createGzip(), stream) : pipeline(chunks, stream);
  const target = await realpath(file).catch(() => file);
  const earlier = await stat(target).catch(() => undefined);
  if (earlier && !mayBelongToStore && isStoreFile(target))
    throw new TrimaranError('this file belongs to a store', { place: { file } });

  try {
    // A pipe or a device cannot be swapped for another.
    if (earlier && !earlier.isFile()) return await writeTo(createWriteStream(file));
    const partial = `${target}.${randomBytes(4).toString('hex')}.partial`;
    await removingAfterwards(partial, async () => {
      await writeTo(createWriteStream(partial, { flags: 'wx', mode: earlier?.mode, flush: true }));
      await rename(partial, target);
    });
  } catch (cause) {
    throw unwritable(file, cause);
  }
}

async function removingAfterwards(file: string, work: () => Promise<void>): Promise<void> {
  const cleanUp = () => {
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
    rmSync(file, { force: true });
  };
  const onSignal = (signal: NodeJS.Signals) => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  await work().finally(cleanUp);
}
