import { type Command, Option } from 'commander';
import { isToken } from './values.js';

export function tokenOption(description: string): Option {
  return new Option('--token <token>', description).env('TRIMARAN_TOKEN');
}

/** Not left to commander, whose message would quote the token. An empty one is most likely an unset shell variable. */
export function checkTokens(command: Command): void {
  for (const option of command.options.filter((candidate) => candidate.name().endsWith('token'))) {
    const token = command.getOptionValue(option.attributeName()) as string | undefined;
    if (token === undefined || isToken(token)) continue;
    command.error(`error: the token (${option.long} or ${option.envVar}) must be printable ASCII, and not empty`);
  }
}
