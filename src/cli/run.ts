import { CommanderError } from 'commander';
import { reportError } from './output/report.js';
import { createProgram } from './program.js';

export const EXIT_FAULT = 1;
const EXIT_WRONG_CALL = 2;

/** Runs one command line, reports its failure if it fails, and gives its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    const program = await createProgram(args);
    await program.parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_WRONG_CALL;
    reportError(error);
    return EXIT_FAULT;
  }
}
