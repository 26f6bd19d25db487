import { type Command, Option } from 'commander';
import { WRITABLE_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import { rootOf } from '../../server/http/public-address.js';
import { addExamples, addRdfOutputOptions, type RdfOutputFlags } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import * as parse from '../options/values.js';
import { deliverAnswer } from '../output/print-answer.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type VoidFlags = TargetFlags & RdfOutputFlags & { readonly publicUrl?: URL };

export function define(command: Command): void {
  const publicUrl = new Option('--public-url <url>', "the address of the store's server, for the IRIs");
  addTargetOptions(command);
  addRdfOutputOptions(command, WRITABLE_SYNTAXES, 'ttl');
  command.addOption(publicUrl.argParser(parse.httpUrl).conflicts('endpoint')).action(writeVoid);
  addExamples(command, 'void --location data', 'void --endpoint http://localhost:1234/sparql --output void.nt');
}

function writeVoid(flags: VoidFlags): Promise<void> {
  const { publicUrl, format: syntax, output = '-' } = flags;
  const service = publicUrl && { root: rootOf(publicUrl) };
  return withTarget(flags, { readOnly: true }, async (target) => {
    const response = await target.voidDescription({ accept: syntax.mediaTypes[0], service, timeoutMs: 0 });
    await deliverAnswer(response, output);
  });
}
