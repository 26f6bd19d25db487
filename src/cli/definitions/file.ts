import type { Command } from 'commander';
import type { GetFlags, PutFlags } from '../commands/file.js';
import * as parse from '../options/values.js';
import type { TargetFlags } from '../target/with-target.js';
import { addExamples, commandWithTarget } from '../options/common.js';

const commands = () => import('../commands/file.js');

export function defineFile(program: Command): void {
  const file = program.command('file').description('keep files in the store, each under an IRI');
  addExamples(file, 'file put --location data map.png --type image/png', 'file list --location data');

  const put = commandWithTarget(file, 'put', 'store a file, and print its IRI')
    .argument('<file>', 'the file to read', parse.nonEmpty)
    .option('--iri <iri>', 'its IRI; a file that has it is replaced (default: a new urn:uuid:)', parse.nonEmpty)
    .option('--name <name>', 'its name (default: the one that it has on disk)', parse.nonEmpty)
    .option('--type <type>', 'its media type (default: application/octet-stream)', parse.nonEmpty)
    .option('--graph <iri>', 'the named graph for its triples', parse.nonEmpty)
    .action(async (path: string, flags: PutFlags) => (await commands()).putFile(path, flags));
  addExamples(put, 'file put --location data map.png --type image/png --iri http://example.org/map');

  const get = commandWithTarget(file, 'get', 'write out a stored file')
    .argument('<iri>', 'its IRI')
    .option('--output <file>', 'where to write it (default: standard output)', parse.nonEmpty)
    .action(async (iri: string, flags: GetFlags) => (await commands()).getFile(iri, flags));
  addExamples(get, 'file get --location data http://example.org/map --output map.png');

  const remove = commandWithTarget(file, 'delete', 'remove a stored file and its triples')
    .argument('<iri>', 'its IRI')
    .action(async (iri: string, flags: TargetFlags) => (await commands()).deleteFile(iri, flags));
  addExamples(remove, 'file delete --location data http://example.org/map');

  const list = commandWithTarget(file, 'list', 'print a line of JSON for each stored file').action(
    async (flags: TargetFlags) => (await commands()).listFiles(flags),
  );
  addExamples(list, 'file list --location data');
}
