import { Channel } from '../../channel/channel.js';
import type { RepositoryOptions } from '../repository.js';
import { portOf } from './port.js';
import { SignalReceiver } from './signals.js';
import { decode, encode } from './value-codec.js';
import { WorkerService } from './worker-service.js';

/**
 * Makes this worker one that `openInWorker` can be given.
 * @param options Those that cannot be sent, such as `plugins`. The page's are added to them.
 */
export function serveRepository(options: RepositoryOptions = {}): void {
  const service = new WorkerService(options);
  const signals = new SignalReceiver();
  const channel = new Channel(portOf(globalThis as unknown as Worker), {
    abort: (id: number) => signals.abort(id),
    call: async (target: number, method: string, args: unknown[]) =>
      encode(await service.call(target, method, decode(args, signals) as unknown[])),
  });
  // What the page sent any sooner could be lost.
  void channel.call('ready');
}
