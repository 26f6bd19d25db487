#!/usr/bin/env node
import { CommanderError } from 'commander';
import { createProgram } from './program.js';
import { reportError } from './report.js';

const EXIT_FAULT = 1;
const EXIT_WRONG_CALL = 2;

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return; // the reader has seen enough, as `head` does
  console.error(`cannot write the output: ${error.message}`);
  process.exitCode = EXIT_FAULT;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_WRONG_CALL;
  } else {
    reportError(error);
    process.exitCode = EXIT_FAULT;
  }
}
