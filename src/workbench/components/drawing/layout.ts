/** Gives each node its size and place, and each edge its course. It brings dagre, so load it by `import()`. */
import dagre from '@dagrejs/dagre';
import { courseBetween, type Point } from './edge-course.js';
import type { Graph, GraphEdge, GraphNode } from './graph.js';
import type { Bounds } from './pan-zoom.js';
import { wrapText } from './wrap-text.js';

interface Line extends Point {
  readonly kind: keyof typeof FONTS;
  readonly text: string;
  readonly font: string;
}

export interface PlacedNode extends GraphNode, Bounds {
  readonly lines: readonly Line[];
}

export interface PlacedEdge extends GraphEdge {
  readonly course: string;
  readonly caption?: Line;
}

export interface Layout {
  readonly bounds: Bounds;
  readonly nodes: readonly PlacedNode[];
  readonly edges: readonly PlacedEdge[];
}

const FONTS = { title: '600 13px', detail: '12px', note: '600 12px' };
const WIDEST_TEXT = 200;
const LINE_HEIGHT = 17;
const PADDING = { x: 11, y: 7 };

const canvas = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
const family = getComputedStyle(document.body).fontFamily;

/** From left to right. */
export function layOut({ nodes, edges }: Graph): Layout {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 12, ranksep: 44 });
  // dagre keeps ids as keys of plain objects, where one such as `constructor` would go astray.
  const keys = new Map(nodes.map(({ id }, position) => [id, `n${position}`]));
  const keyOf = (id: string) => keys.get(id) as string;

  const boxes = nodes.map((node) => {
    const lines = linesIn(node);
    const width = Math.max(...lines.map(widthOf)) + 2 * PADDING.x;
    const box = { x: 0, y: 0, width, height: lines.length * LINE_HEIGHT + 2 * PADDING.y };
    graph.setNode(keyOf(node.id), box);
    return { node, lines, box };
  });
  const courses = edges.map((edge, position) => {
    const caption = edge.label ? wrapped(edge.label, 'detail', 1)[0] : undefined;
    const size = caption ? { width: widthOf(caption), height: LINE_HEIGHT, labelpos: 'c' } : {};
    const course = { ...size, x: 0, y: 0, points: [] as Point[] };
    graph.setEdge(keyOf(edge.from), keyOf(edge.to), course, `e${position}`);
    return { edge, caption, course };
  });
  // It writes its results into the boxes and courses.
  dagre.layout(graph, { disableOptimalOrderHeuristic: isTree({ nodes, edges }) });

  const columnWidths = new Map<number, number>();
  for (const { box } of boxes) columnWidths.set(box.x, Math.max(box.width, columnWidths.get(box.x) ?? 0));
  const placed = new Map<string, PlacedNode>();
  for (const { node, lines, box } of boxes) {
    placed.set(node.id, { ...node, lines, ...fromCentre({ ...box, width: columnWidths.get(box.x) ?? box.width }) });
  }
  const boxOf = (id: string) => placed.get(id) as PlacedNode;

  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return {
    bounds: { x: 0, y: 0, width: Math.max(width, 1), height: Math.max(height, 1) },
    nodes: [...placed.values()],
    edges: courses.map(({ edge, caption, course: { x, y, points } }) => ({
      ...edge,
      course: courseBetween(boxOf(edge.from), boxOf(edge.to), isDirect(edge, points) ? [] : points.slice(1, -1)),
      caption: caption && { ...caption, x, y },
    })),
  };
}

/** It joins neighbouring columns, and need not pass through a caption. */
function isDirect({ label }: GraphEdge, points: readonly Point[]): boolean {
  return !label && points.length <= 3;
}

/** A tree has no crossings to remove, so its branches can keep their order. */
function isTree({ nodes, edges }: Graph): boolean {
  return edges.length === nodes.length - 1 && new Set(edges.map(({ to }) => to)).size === edges.length;
}

function linesIn({ title, details = [], note }: GraphNode): Line[] {
  const lines = [
    ...wrapped(title, 'title', 2),
    ...details.flatMap((detail) => wrapped(detail, 'detail', 3)),
    ...(note ? wrapped(note, 'note', 3) : []),
  ];
  return lines.map((line, position) => ({ ...line, x: PADDING.x, y: PADDING.y + (position + 0.5) * LINE_HEIGHT }));
}

function wrapped(text: string, kind: Line['kind'], mostLines: number): Line[] {
  const font = `${FONTS[kind]} ${family}`;
  const lines = wrapText(text, (line) => widthOf({ text: line, font }) <= WIDEST_TEXT, mostLines);
  return lines.map((line) => ({ kind, text: line, font, x: 0, y: 0 }));
}

function widthOf({ text, font }: Pick<Line, 'text' | 'font'>): number {
  canvas.font = font;
  return Math.ceil(canvas.measureText(text).width);
}

function fromCentre({ x, y, width, height }: Bounds): Bounds {
  return { x: x - width / 2, y: y - height / 2, width, height };
}
