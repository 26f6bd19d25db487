import { type Command, Option } from 'commander';
import { RDF_SYNTAXES, type RdfSyntax, syntaxByFileName } from '../../formats/rdf-syntaxes.js';
import type { DumpFlags } from '../commands/dump.js';
import * as parse from '../options/values.js';
import { addExamples, addGraphOptions, commandWithTarget, syntaxOption } from '../options/common.js';

const WRITABLE = RDF_SYNTAXES.filter(({ isWritable, name }) => isWritable || name === 'hdt');
const UNWRITABLE_NAME = /\.(bz2|bzip2|xz|zst|zip|tar|tgz)(\.gz)?$/i;

export function defineDump(program: Command): void {
  const command = commandWithTarget(program, 'dump', 'write out the statements of a store')
    .addOption(syntaxOption("the syntax (default: by the output's name, or else nq)", WRITABLE))
    .option('--output <file>', 'gzipped if it ends in .gz (default: standard output)', parse.nonEmpty)
    .action(async (flags: DumpFlags & { format?: RdfSyntax }) => {
      const { output = '' } = flags;
      const extension = UNWRITABLE_NAME.exec(output)?.[0];
      if (extension) command.error(`error: dump writes no ${extension} files; name one like dump.nq or dump.nq.gz`);
      const syntax = flags.format ?? syntaxByFileName(output) ?? parse.syntaxAmong(WRITABLE)('nq');
      await (await import('../commands/dump.js')).dump(syntax, flags);
    });
  addGraphOptions(command);
  const union = new Option('--union', 'the merge of all graphs, as triples');
  command.addOption(union.conflicts(['graph', 'defaultGraph']));
  addExamples(
    command,
    'dump --location data --output all.nq.gz',
    'dump --location data --default-graph --format ttl',
    'dump --location data --union --output all.hdt',
  );
}
