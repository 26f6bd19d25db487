import { type Command, Option } from 'commander';
import { RDF_SYNTAXES, type RdfSyntax, syntaxByFileName } from '../../formats/rdf-syntaxes.js';
import type { VoidFlags } from '../commands/void.js';
import * as parse from '../options/values.js';
import { addExamples, commandWithTarget, syntaxOption } from '../options/common.js';

const WRITABLE = RDF_SYNTAXES.filter(({ isWritable }) => isWritable);

export function defineVoid(program: Command): void {
  const publicUrl = new Option('--public-url <url>', "the address of the store's server, for the IRIs");
  const command = commandWithTarget(program, 'void', "describe a store's graphs, classes and properties in VoID")
    .addOption(syntaxOption("the syntax (default: by the output's name, or else ttl)", WRITABLE))
    .option('--output <file>', 'gzipped if it ends in .gz (default: standard output)', parse.nonEmpty)
    .addOption(publicUrl.argParser(parse.httpUrl).conflicts('endpoint'))
    .action(async (flags: VoidFlags & { format?: RdfSyntax }) => {
      const syntax = flags.format ?? syntaxByFileName(flags.output ?? '') ?? parse.syntaxAmong(WRITABLE)('ttl');
      await (await import('../commands/void.js')).writeVoid(syntax, flags);
    });
  addExamples(command, 'void --location data', 'void --endpoint http://localhost:1234/sparql --output void.nt');
}
