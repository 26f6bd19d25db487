import type { Command } from 'commander';
import type { ConsoleFlags } from '../console/session.js';
import { repositoryOption } from './repository.js';
import { addExamples, addRemoteOptions, commandWithTarget, timeoutOption } from '../options/common.js';

export function defineConsole(program: Command): void {
  const command = commandWithTarget(program, 'console', 'run SPARQL at a prompt, or as a script from standard input')
    .addOption(repositoryOption())
    .addOption(timeoutOption())
    .action(async (flags: ConsoleFlags) => (await import('../commands/console.js')).runConsole(flags));
  addRemoteOptions(command);
  addExamples(
    command,
    'console --location data',
    'console --endpoint http://127.0.0.1:1234/sparql --repository books',
    'console --location data < nightly.txt',
  );
}
