import { useId } from 'preact/hooks';
import { ErrorNotice } from '../notice.js';
import { useRequest } from '../use-request.js';
import type { Graph, Tone } from './graph.js';
import type { PlacedEdge, PlacedNode } from './layout.js';
import { PanZoom } from './pan-zoom.js';
import './graph-drawing.css';

export interface GraphDrawingProps {
  readonly label: string;
  /** Each new object is laid out anew. */
  readonly graph: Graph;
  /** By the id of a node or an edge. A change of tones moves nothing. */
  readonly toneOf?: (id: string) => Tone | undefined;
  /** Makes the nodes buttons. */
  readonly onSelect?: (id: string) => void;
}

export function GraphDrawing({ label, graph, toneOf, onSelect }: GraphDrawingProps) {
  const arrowId = useId();
  const { value: layout, error } = useRequest(async () => (await import('./layout.js')).layOut(graph), [graph]);
  if (error !== undefined) return <ErrorNotice error={error} />;
  if (!layout) return <div class="pan-zoom" aria-busy="true" />;
  return (
    <PanZoom label={label} bounds={layout.bounds}>
      <marker
        id={arrowId}
        viewBox="0 0 8 8"
        refX="7"
        refY="4"
        markerWidth="8"
        markerUnits="userSpaceOnUse"
        markerHeight="8"
        orient="auto"
      >
        <path d="M0,0 8,4 0,8z" class="graph-drawing-arrow" />
      </marker>
      {layout.edges.map((edge) => (
        <Edge key={edge.id} edge={edge} tone={toneOf?.(edge.id)} arrowId={arrowId} />
      ))}
      {layout.nodes.map((node) => (
        <Node key={node.id} node={node} tone={toneOf?.(node.id)} onSelect={onSelect} />
      ))}
    </PanZoom>
  );
}

function Edge({ edge: { course, caption }, tone, arrowId }: { edge: PlacedEdge; tone?: Tone; arrowId: string }) {
  return (
    <g class="graph-drawing-edge" data-tone={tone}>
      <path d={course} marker-end={`url(#${arrowId})`} />
      {caption && (
        <text x={caption.x} y={caption.y} style={{ font: caption.font }}>
          {caption.text}
        </text>
      )}
    </g>
  );
}

function Node({ node, tone, onSelect }: { node: PlacedNode; tone?: Tone } & Pick<GraphDrawingProps, 'onSelect'>) {
  const text = [node.title, ...(node.details ?? []), node.note ?? ''].join('\n').trim();
  const box = (
    <g class="graph-drawing-node" data-tone={tone} transform={`translate(${node.x},${node.y})`}>
      <title>{node.hint ?? text}</title>
      <rect width={node.width} height={node.height} rx="6" />
      {node.lines.map((line) => (
        <text key={line.y} class={`graph-drawing-${line.kind}`} x={line.x} y={line.y} style={{ font: line.font }}>
          {line.text}
        </text>
      ))}
    </g>
  );
  if (node.href !== undefined) {
    return (
      <a class="graph-drawing-control" href={node.href} aria-label={text}>
        {box}
      </a>
    );
  }
  if (!onSelect) return box;
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    onSelect(node.id);
  };
  return (
    <g
      class="graph-drawing-control"
      role="button"
      tabindex={0}
      aria-label={text}
      onClick={() => onSelect(node.id)}
      onKeyDown={onKeyDown}
    >
      {box}
    </g>
  );
}
