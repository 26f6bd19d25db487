import type { Command } from 'commander';
import type { ClearFlags } from '../commands/clear.js';
import { addExamples, addGraphOptions, commandWithTarget } from '../options/common.js';

export function defineClear(program: Command): void {
  const command = commandWithTarget(program, 'clear', 'remove all statements; the model and the prefixes stay')
    .option('-y, --yes', 'do not ask first')
    .action(async (flags: ClearFlags) => {
      if (!flags.yes && !process.stdin.isTTY)
        command.error('error: there is no terminal to ask at; add --yes to clear');
      await (await import('../commands/clear.js')).clear(flags);
    });
  addGraphOptions(command);
  addExamples(command, 'clear --location data', 'clear --location data --graph http://example.org/drafts --yes');
}
