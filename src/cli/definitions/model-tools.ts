/** The commands that look at a model and change no store. */
import { type Command, Option } from 'commander';
import type { InitFlags } from '../commands/model-init.js';
import type { GraphFlags, TraceFlags } from '../commands/model-view.js';
import * as parse from '../options/values.js';
import type { ModelFlags } from '../target/with-model-tools.js';
import { addExamples, locationOption, pluginOption } from '../options/common.js';

const FILE_OR_LOCATION = 'the model, in Turtle (default: the one in force at --location)';

export function defineModelTools(model: Command): void {
  for (const define of [defineInit, defineCheck, defineGraph, defineTrace]) define(model);
}

function defineInit(model: Command): void {
  const command = toolCommand(
    model,
    'init',
    'write a commented model that fits the data at --location, or else the default model',
  )
    .option(
      '--output <file>',
      'where to write, or - to print (default: repo_model.ttl at --location, or else -)',
      parse.nonEmpty,
    )
    .option('-y, --yes', 'replace an edited file without asking')
    .action(async (flags: InitFlags) => (await import('../commands/model-init.js')).initModel(flags));
  addExamples(command, 'model init --location data', 'model init --output my-model.ttl');
}

function defineCheck(model: Command): void {
  const command = toolCommand(
    model,
    'check',
    'report the errors and warnings of a model; with --location, also what no data has',
  )
    .argument('<file>', 'the model, in Turtle')
    .action(async (file: string, flags: ModelFlags) =>
      (await import('../commands/model-check.js')).checkModel(file, flags),
    );
  addExamples(command, 'model check data/repo_model.ttl', 'model check my-model.ttl --location data');
}

function defineGraph(model: Command): void {
  const command = toolCommand(model, 'graph', 'draw a model')
    .argument('[file]', FILE_OR_LOCATION)
    .addOption(drawingOption())
    .action(async (file: string | undefined, flags: GraphFlags) => {
      requireModel(command, file, flags);
      await (await import('../commands/model-view.js')).graphModel(file, flags);
    });
  addExamples(command, 'model graph my-model.ttl', 'model graph --location data --format mermaid');
}

function defineTrace(model: Command): void {
  const collect = (type: string, earlier: string[] = []) => [...earlier, type];
  const command = toolCommand(
    model,
    'trace',
    'show which indexes get a triple, and what stops it on the way to the others',
  )
    .usage('[options] [file] <triple>')
    .argument('[file]', FILE_OR_LOCATION)
    .argument('[triple]', 'in Turtle, as one argument, with the prefixes of the model and of the store')
    .option('--type <iri>', 'a type of the subject, besides those at --location; may be repeated', collect)
    .option('--graph <iri>', 'the named graph of the triple', parse.nonEmpty)
    .addOption(drawingOption())
    .action(async (first: string | undefined, second: string | undefined, flags: TraceFlags) => {
      const [file, triple] = second === undefined ? [undefined, first] : [first, second];
      if (triple === undefined || !/[\s<]/.test(triple)) return command.error('error: give the triple, in quotes');
      requireModel(command, file, flags);
      await (await import('../commands/model-view.js')).traceModel(file, triple, flags);
    });
  addExamples(
    command,
    `model trace --location data '<urn:emma> rdfs:label "Emma"@en'`,
    `model trace my-model.ttl '[] rdfs:label "Emma"@en' --type schema:Book`,
  );
}

function toolCommand(model: Command, name: string, description: string): Command {
  return model.command(name).description(description).addOption(locationOption()).addOption(pluginOption());
}

function drawingOption(): Option {
  return new Option('--format <name>', 'how to show it').choices(['tree', 'mermaid', 'dot', 'json']).default('tree');
}

function requireModel(command: Command, file: string | undefined, { location }: ModelFlags): void {
  if (file === undefined && location === undefined) command.error('error: give a model file or --location <dir>');
}
