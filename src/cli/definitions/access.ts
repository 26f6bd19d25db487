/** The options of `serve` that say who may do what. */
import { type Command, Option } from 'commander';
import * as parse from '../options/values.js';
import { tokenOption } from '../options/common.js';

export function addAccessOptions(command: Command): void {
  const accessFile = new Option('--access-file <file>', 'more tokens, each on a line as ROLE TOKEN [NAME]');
  command
    .addOption(tokenOption('a bearer token that may do everything; with any token set, every write needs one'))
    .addOption(new Option('--write-token <token>', 'one that may read and write data').env('TRIMARAN_WRITE_TOKEN'))
    .addOption(new Option('--read-token <token>', 'one that may read, with --private').env('TRIMARAN_READ_TOKEN'))
    .addOption(accessFile.argParser(parse.nonEmpty).env('TRIMARAN_ACCESS_FILE'))
    .option('--private', 'close anonymous reads')
    .option('--read-only', 'refuse every request that would change the store')
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate and its chain', parse.nonEmpty)
    .option('--tls-key <file>', 'the PEM key of that certificate', parse.nonEmpty)
    .option('--public-url <url>', 'the address under which a proxy publishes the server', parse.httpUrl)
    .option('--cors <origin>', "let this origin's pages read, or any for *; may be repeated", parse.origins)
    .hook('preAction', () => {
      const { tlsCert, tlsKey } = command.opts();
      if (!tlsCert !== !tlsKey) command.error('error: give --tls-cert and --tls-key together');
    });
}
