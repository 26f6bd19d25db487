import { basename } from 'node:path';
import type { Command } from 'commander';
import { TrimaranError } from '../../base/errors.js';
import type { FileRequest } from '../../host/endpoint.js';
import { fileChunks, readableFileSize } from '../../host/files.js';
import { checkType } from '../../repository/files/file-info.js';
import { addExamples, outputOption } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import * as parse from '../options/values.js';
import { deliverAnswer } from '../output/print-answer.js';
import { ProgressBar } from '../output/progress-bar.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type PutFlags = TargetFlags & Omit<FileRequest, 'content'>;
type GetFlags = TargetFlags & { readonly output?: string };

export function define(file: Command): void {
  addExamples(file, 'file put --location data map.png --type image/png', 'file list --location data');

  const put = addTargetOptions(file.command('put'))
    .description('store a file, and print its IRI')
    .argument('<file>', 'the file to read', parse.nonEmpty)
    .option('--iri <iri>', 'its IRI; a file that has it is replaced (default: a new urn:uuid:)', parse.nonEmpty)
    .option('--name <name>', 'its name (default: the one that it has on disk)', parse.nonEmpty)
    .option('--type <type>', 'its media type (default: application/octet-stream)', parse.nonEmpty)
    .option('--graph <iri>', 'the named graph for its triples', parse.nonEmpty)
    .action(putFile);
  addExamples(put, 'file put --location data map.png --type image/png --iri http://example.org/map');

  const get = addTargetOptions(file.command('get'))
    .description('write out a stored file')
    .argument('<iri>', 'its IRI')
    .addOption(outputOption('where to write it (default: standard output)'))
    .action(getFile);
  addExamples(get, 'file get --location data http://example.org/map --output map.png');

  const remove = addTargetOptions(file.command('remove'))
    .description('remove a stored file and its triples')
    .argument('<iri>', 'its IRI')
    .action(removeFile);
  addExamples(remove, 'file remove --location data http://example.org/map');

  const list = addTargetOptions(file.command('list'))
    .description('print a line of JSON for each stored file')
    .action(listFiles);
  addExamples(list, 'file list --location data');
}

async function putFile(path: string, flags: PutFlags): Promise<void> {
  const { iri, name = basename(path), type, graph } = flags;
  if (type !== undefined) checkType(type); // before it goes into a header
  const progress = new ProgressBar(await readableFileSize(path));
  const content = progress.track(fileChunks(path));
  const stored = await withTarget(flags, {}, (target) =>
    target.putFile({ content, iri, name, type, graph }).finally(() => progress.clear()),
  );
  console.log(stored.iri);
}

function getFile(iri: string, flags: GetFlags): Promise<void> {
  return withTarget(flags, { readOnly: true }, async (target) => {
    const response = await target.getFile({ iri });
    if (!response) throw noSuchFile(iri);
    await deliverAnswer(response, flags.output ?? '-');
  });
}

async function removeFile(iri: string, flags: TargetFlags): Promise<void> {
  if (!(await withTarget(flags, { mustExist: true }, (target) => target.deleteFile({ iri })))) throw noSuchFile(iri);
}

function listFiles(flags: TargetFlags): Promise<void> {
  return withTarget(flags, { readOnly: true }, async (target) => {
    let page = await target.listFiles({});
    while (page.length > 0) {
      for (const file of page) console.log(JSON.stringify(file));
      page = await target.listFiles({ after: page.at(-1)?.iri });
    }
  });
}

function noSuchFile(iri: string): TrimaranError {
  return new TrimaranError(`there is no file <${iri}>`);
}
