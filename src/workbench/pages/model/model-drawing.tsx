import { useMemo } from 'preact/hooks';
import type { OutlineNode } from '../../../model/view/outline.js';
import type { ModelTrace, TracedNode } from '../../../model/view/trace.js';
import { GraphDrawing } from '../../components/drawing/graph-drawing.js';
import type { Graph, GraphNode, Tone } from '../../components/drawing/graph.js';
import { sizeOf } from './index-words.js';
import { inForce, status } from './server-state.js';

const TONES: Readonly<Record<TracedNode['outcome'], Tone>> = {
  passed: 'accent',
  indexed: 'success',
  stopped: 'danger',
  unreached: 'faded',
};

const NOT_BUILT = 'Not built yet';

export interface ModelDrawingProps {
  readonly nodes: readonly OutlineNode[];
  readonly trace?: ModelTrace;
  readonly onSelect: (node: OutlineNode) => void;
}

export function ModelDrawing({ nodes, trace, onSelect }: ModelDrawingProps) {
  const traced = new Map(trace?.nodes.map((node) => [node.id, node]));
  const described: Graph = {
    nodes: nodes.map((node) => describe(node, traced.get(node.id))),
    edges: nodes.flatMap(({ id, parent }) => (parent === undefined ? [] : { id: edgeTo(id), from: parent, to: id })),
  };
  // Most keystrokes and refreshes change nothing in the drawing.
  const graph = useMemo(() => described, [JSON.stringify(described)]);

  const tones = new Map<string, Tone>();
  for (const { id, note } of graph.nodes) {
    const outcome = traced.get(id)?.outcome;
    if (outcome) tones.set(id, TONES[outcome]).set(edgeTo(id), outcome === 'unreached' ? 'faded' : 'accent');
    else if (note === NOT_BUILT) tones.set(id, 'warning');
  }

  return (
    <GraphDrawing
      label="The model's nodes"
      graph={graph}
      toneOf={(id) => tones.get(id)}
      onSelect={(id) => nodes.filter((node) => node.id === id).forEach(onSelect)}
    />
  );
}

function edgeTo(id: string): string {
  return `edge to ${id}`;
}

function describe({ id, label, details, index }: OutlineNode, traced?: TracedNode): GraphNode {
  const size = index && sizeInForce(index.fingerprint);
  const verdict = traced?.outcome === 'indexed' ? 'Gets the triple' : traced?.reason && `Stops here: ${traced.reason}`;
  if (!verdict) return { id, title: label, details, note: size };
  return { id, title: label, details: size ? [...details, size] : details, note: verdict };
}

/** An edit may rename an index or give its name to another, so it is known by what it holds. */
function sizeInForce(fingerprint: string): string {
  const twin = inForce.value?.outline.nodes.find(({ index }) => index?.fingerprint === fingerprint);
  const built = status.value?.indexes.find(({ name }) => name === twin?.index?.name);
  return built ? sizeOf(built) : NOT_BUILT;
}
