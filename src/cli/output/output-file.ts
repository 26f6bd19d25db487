/** Writes a file that has its name only once it is whole. */
import { createWriteStream, rmSync, type WriteStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { TrimaranError } from '../../base/errors.js';
import { unwritable } from '../../host/files.js';
import { isStoreFile } from '../../host/locations/store-files.js';
import { writeThenRename } from '../../host/write-then-rename.js';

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
    await writeThenRename(target, (partial) =>
      removingOnSignal(partial, () =>
        writeTo(createWriteStream(partial, { flags: 'wx', mode: earlier?.mode, flush: true })),
      ),
    );
  } catch (cause) {
    throw unwritable(file, cause);
  }
}

async function removingOnSignal(file: string, work: () => Promise<void>): Promise<void> {
  const stopListening = () => {
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals) => {
    stopListening();
    rmSync(file, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  await work().finally(stopListening);
}
