import { type Command, Option } from 'commander';
import { LOG_FORMATS } from '../../server/monitoring/log.js';
import { addExamples, addRemoteOptions, modelOption, pluginOption } from '../options/common.js';
import { limitOption } from '../options/limit.js';
import { addRepositoryOption, locationOption } from '../options/target.js';
import { tokenOption } from '../options/token.js';
import * as parse from '../options/values.js';
import type { ServeFlags } from '../serve/serve.js';

export function define(command: Command): void {
  command
    .addOption(locationOption().default('data'))
    .addOption(modelOption())
    .addOption(pluginOption())
    .addOption(limitOption())
    .option('--port <number>', "0 picks a free one (default: the model's mdlc:serverPort, or 1234)", parse.port)
    .option('--host <address>', 'the address to listen on', parse.nonEmpty, '127.0.0.1')
    .option('--name <name>', "what QLever's cmd=stats calls the store (default: its loaded files)", parse.nonEmpty)
    .option('--examples <dir>', 'offer the .rq files of this folder in the workbench', parse.nonEmpty)
    .addOption(new Option('--demo', 'serve the example data from a temporary store').conflicts('location'))
    .action(async (flags: ServeFlags) => (await import('../serve/serve.js')).serve(flags));
  addRepositoryOption(command);
  addAccessOptions(command);
  addRemoteOptions(command);
  addLogOptions(command);
  addExamples(command, 'serve --demo', 'serve --location data --model model.ttl --port 8080');
}

function addAccessOptions(command: Command): void {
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

function addLogOptions(command: Command): void {
  command
    .option(
      '--slow-query <time>',
      'log the queries and updates that take this long; 0 for none (default: 1s)',
      parse.duration,
    )
    .option('--log-requests', 'log every request, and not only the failed and the slow')
    .addOption(new Option('--log-format <name>', 'by default text at a terminal, else json').choices(LOG_FORMATS));
}
