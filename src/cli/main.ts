#!/usr/bin/env node
import { EXIT_FAULT, run } from './run.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return; // the reader has seen enough, as `head` does
  console.error(`cannot write the output: ${error.message}`);
  process.exitCode = EXIT_FAULT;
});

const status = await run(process.argv.slice(2));
process.exitCode ??= status;
