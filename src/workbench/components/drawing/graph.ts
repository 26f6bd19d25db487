/** What is to be drawn, without positions. */
export type Tone = 'accent' | 'success' | 'warning' | 'danger' | 'faded';

export interface GraphNode {
  readonly id: string;
  readonly title: string;
  /** Small lines below the title. Long ones are wrapped, and then cut. */
  readonly details?: readonly string[];
  /** A last line, which stands out. */
  readonly note?: string;
  /** Shown on hover. By default it is the node's uncut text. */
  readonly hint?: string;
  /** Makes the node a link. */
  readonly href?: string;
}

export interface GraphEdge {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly label?: string;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}
