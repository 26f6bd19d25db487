/** For `node --import`. At the exit it writes the packages that the main thread has loaded to the descriptor 3. */
import { writeSync } from 'node:fs';
import { Session } from 'node:inspector';
import { isMainThread } from 'node:worker_threads';

const PACKAGE = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/;

if (isMainThread) {
  const names = new Set();
  // The inspector sees every script, of either kind of module.
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => names.add(PACKAGE.exec(params.url)?.[1]));
  session.post('Debugger.enable');
  process.on('exit', () => writeSync(3, JSON.stringify([...names])));
}
