import { type Command, Option } from 'commander';
import { TrimaranError } from '../../base/errors.js';
import { DUMP_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import { FormatError } from '../../host/answers/choose-format.js';
import type { DumpRequest } from '../../host/endpoint.js';
import {
  addExamples,
  addGraphOptions,
  addRdfOutputOptions,
  type RdfOutputFlags,
  refuseUnwritableOutput,
} from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import { deliverAnswer } from '../output/print-answer.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type DumpFlags = TargetFlags & Omit<DumpRequest, 'accept'> & RdfOutputFlags;

export function define(command: Command): void {
  addTargetOptions(command);
  addRdfOutputOptions(command, DUMP_SYNTAXES, 'nq');
  addGraphOptions(command);
  command
    .addOption(new Option('--union', 'the merge of all graphs, as triples').conflicts(['graph', 'defaultGraph']))
    .hook('preAction', refuseUnwritableOutput)
    .action(dump);
  addExamples(
    command,
    'dump --location data --output all.nq.gz',
    'dump --location data --default-graph --format ttl',
    'dump --location data --union --output all.hdt',
  );
}

function dump(flags: DumpFlags): Promise<void> {
  const { graph, defaultGraph, union, format: syntax, output = '-' } = flags;
  return withTarget(flags, { readOnly: true }, async (target) => {
    const request = { graph, defaultGraph, union, accept: syntax.mediaTypes[0] };
    const response = await target.dump(request).catch((cause: unknown) => {
      // Any syntax that the flag takes can hold triples, so a refusal of one is for its lack of graphs.
      if (!(cause instanceof FormatError) || syntax.hasGraphs) throw cause;
      const advice =
        'use --format nq, trig or jsonld, choose one graph with --graph or --default-graph, or merge them with --union';
      throw new TrimaranError(`the store has named graphs, which ${syntax.label} cannot hold; ${advice}`, { cause });
    });
    if (graph !== undefined && response.isEmpty) throw new TrimaranError(`there is no graph <${graph}>`);
    await deliverAnswer(response, output);
  });
}
