/** `trimaran/browser/worker`: the worker that `openInWorker` starts unless it is given another. */
import { serveRepository } from './worker-mode/serve-repository.js';

serveRepository();
