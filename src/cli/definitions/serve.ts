import { type Command, Option } from 'commander';
import type { ServeFlags } from '../commands/serve.js';
import * as parse from '../options/values.js';
import { addLogOptions } from './log-options.js';
import { limitOption } from '../options/limit.js';
import { addAccessOptions } from './access.js';
import { addExamples, addRemoteOptions, locationOption, modelOption, pluginOption } from '../options/common.js';

export function defineServe(program: Command): void {
  const command = program
    .command('serve')
    .description('serve a store as a SPARQL endpoint')
    .addOption(locationOption().default('data'))
    .addOption(modelOption())
    .addOption(pluginOption())
    .addOption(limitOption())
    .option('--port <number>', "0 picks a free one (default: the model's mdlc:serverPort, or 1234)", parse.port)
    .option('--host <address>', 'the address to listen on', parse.nonEmpty, '127.0.0.1')
    .option('--name <name>', "what QLever's cmd=stats calls the store (default: its loaded files)", parse.nonEmpty)
    .option('--examples <folder>', 'offer the .rq files of this folder in the workbench', parse.nonEmpty)
    .addOption(new Option('--demo', 'serve the example data from a temporary store').conflicts('location'))
    .action(async (flags: ServeFlags) => (await import('../commands/serve.js')).serve(flags));
  addAccessOptions(command);
  addRemoteOptions(command);
  addLogOptions(command);
  addExamples(command, 'serve --demo', 'serve --location data --model model.ttl --port 8080');
}
