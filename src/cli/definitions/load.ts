import { type Command, Option } from 'commander';
import type { LoadFlags } from '../commands/load.js';
import * as parse from '../option-values.js';
import { addExamples, addRemoteOptions, locationOption, modelOption } from './shared.js';

export function defineLoad(program: Command): void {
  const command = program
    .command('load')
    .description('add RDF files to a store, all in one commit')
    .argument('<file...>', 'N-Triples, N-Quads, Turtle, TriG or N3, plain or gzipped')
    .addOption(locationOption().makeOptionMandatory())
    .addOption(modelOption())
    .option('--graph <iri>', 'the graph for triples that name none', parse.nonEmpty)
    .option('--base <iri>', 'the base for relative IRIs, which otherwise stay as written', parse.absoluteIri)
    .addOption(new Option('--skip-invalid', 'skip and report bad lines of N-Triples and N-Quads').conflicts('strict'))
    .option('--strict', 'refuse whatever the standard of the syntax refuses')
    .action(async (files: string[], flags: LoadFlags) => (await import('../commands/load.js')).load(files, flags));
  addRemoteOptions(command);
  addExamples(command, 'load --location data people.ttl places.nt.gz');
}
