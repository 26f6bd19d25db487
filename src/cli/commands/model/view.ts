import type { Command, Option } from 'commander';
import { makeVisible } from '../../../formats/characters.js';
import { showDiagnostic } from '../../../model/model-error.js';
import { type Drawing, drawModel } from '../../../model/view/draw-model.js';
import type { ModelOutline } from '../../../model/view/outline.js';
import type { TracedNode } from '../../../model/view/trace.js';
import { addExamples, formatOption } from '../../options/common.js';
import * as parse from '../../options/values.js';
import { count, reportWarnings } from '../../output/report.js';
import { type ModelFlags, withModelTools } from '../../target/with-model-tools.js';

interface GraphFlags extends ModelFlags {
  readonly format: Drawing | 'json';
}

interface TraceFlags extends GraphFlags {
  readonly type?: readonly string[];
  readonly graph?: string;
}

const FILE_OR_LOCATION = 'the model, in Turtle (default: the one in force at --location)';
const MARKS = { passed: '', indexed: '✓ ', stopped: '✗ ', unreached: '· ' };

export function defineGraph(command: Command): void {
  command
    .description('draw a model')
    .argument('[file]', FILE_OR_LOCATION)
    .addOption(drawingOption())
    .action(async (file: string | undefined, flags: GraphFlags) => {
      requireModel(command, file, flags);
      await graphModel(file, flags);
    });
  addExamples(command, 'model graph my-model.ttl', 'model graph --location data --format mermaid');
}

export function defineTrace(command: Command): void {
  const collect = (type: string, earlier: string[] = []) => [...earlier, type];
  command
    .description('show which indexes get a triple, and what stops it on the way to the others')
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
      await traceModel(file, triple, flags);
    });
  addExamples(
    command,
    `model trace --location data '<urn:emma> rdfs:label "Emma"@en'`,
    `model trace my-model.ttl '[] rdfs:label "Emma"@en' --type schema:Book`,
  );
}

function drawingOption(): Option {
  return formatOption('how to show it', ['tree', 'mermaid', 'dot', 'json']);
}

function requireModel(command: Command, file: string | undefined, { location }: ModelFlags): void {
  if (file === undefined && location === undefined) command.error('error: give a model file or --location <dir>');
}

async function graphModel(file: string | undefined, flags: GraphFlags): Promise<void> {
  print(await withModelTools(file, flags, ({ modelTools }, choice) => modelTools.graph(choice)), flags.format);
}

async function traceModel(file: string | undefined, triple: string, flags: TraceFlags): Promise<void> {
  const { type: types, graph, format } = flags;
  const trace = await withModelTools(file, flags, ({ modelTools }, choice) =>
    modelTools.trace({ ...choice, triple, types, graph }),
  );
  print(format === 'json' ? trace : { ...trace, nodes: trace.nodes.map(withOutcome) }, format);
  if (format !== 'tree') return;
  const { indexes } = trace;
  const summary = `the triple goes to ${count(indexes.length, 'index', 'indexes')}: ${indexes.join(', ')}`;
  console.log(`\n${indexes.length === 0 ? 'no index gets the triple' : makeVisible(summary)}`);
}

function withOutcome(node: TracedNode): TracedNode {
  const details = node.reason === undefined ? node.details : [...node.details, `stops here: ${node.reason}`];
  return { ...node, label: MARKS[node.outcome] + node.label, details };
}

function print(outline: ModelOutline, format: GraphFlags['format']): void {
  reportWarnings(outline.warnings.map(showDiagnostic));
  if (format === 'json') console.log(JSON.stringify(outline, undefined, 2));
  else process.stdout.write(drawModel(outline.nodes, format));
}
