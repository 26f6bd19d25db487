import type { Command } from 'commander';
import type { ConsoleFlags } from '../console/session.js';
import { addExamples, addRemoteOptions, timeoutOption } from '../options/common.js';
import { addRootOptions, repositoryOption } from '../options/target.js';

export function define(command: Command): void {
  addRootOptions(command)
    .addOption(repositoryOption())
    .addOption(timeoutOption())
    .action(async (flags: ConsoleFlags) => (await import('../console/run-console.js')).runConsole(flags));
  addRemoteOptions(command);
  addExamples(
    command,
    'console --location data',
    'console --endpoint http://127.0.0.1:1234/sparql --repository books',
    'console --location data < nightly.txt',
  );
}
