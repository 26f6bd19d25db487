import { makeVisible } from '../../formats/characters.js';
import { showDiagnostic } from '../../model/model-error.js';
import { type Drawing, drawModel } from '../../model/view/draw-model.js';
import type { ModelOutline } from '../../model/view/outline.js';
import type { TracedNode } from '../../model/view/trace.js';
import { count, reportWarnings } from '../output/report.js';
import { type ModelFlags, withModelTools } from '../target/with-model-tools.js';

export interface GraphFlags extends ModelFlags {
  readonly format: Drawing | 'json';
}

export interface TraceFlags extends GraphFlags {
  readonly type?: readonly string[];
  readonly graph?: string;
}

const MARKS = { passed: '', indexed: '✓ ', stopped: '✗ ', unreached: '· ' };

export async function graphModel(file: string | undefined, flags: GraphFlags): Promise<void> {
  print(await withModelTools(file, flags, ({ modelTools }, choice) => modelTools.graph(choice)), flags.format);
}

export async function traceModel(file: string | undefined, triple: string, flags: TraceFlags): Promise<void> {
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
