/** Servers that last for the current test. */
import { onTestFinished } from 'vitest';
import { serve, serveProcess } from '../support/server.js';

const stoppedAfterTest = (start) => async (args, options) => {
  const server = await start(args, options);
  onTestFinished(() => server.stop());
  return server;
};

export const serveForTest = stoppedAfterTest(serve);
export const serveProcessForTest = stoppedAfterTest(serveProcess);
