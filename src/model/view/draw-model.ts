/** Draws an outline as text. Whatever the model says is escaped, so it stays a label. */
import { makeVisible } from '../../formats/characters.js';
import type { OutlineNode } from './outline.js';

export type Drawing = 'tree' | 'mermaid' | 'dot';

export function drawModel(nodes: readonly OutlineNode[], drawing: Drawing): string {
  const lines = { tree: treeLines, mermaid: mermaidLines, dot: dotLines }[drawing](nodes);
  return `${lines.join('\n')}\n`;
}

function treeLines(nodes: readonly OutlineNode[]): string[] {
  const lastChildren = new Map(nodes.map((node) => [node.parent, node]));
  const indents = new Map<string | undefined, string>();
  return nodes.map((node) => {
    const text = makeVisible(node.details.length > 0 ? `${node.label}: ${node.details.join('; ')}` : node.label);
    if (node.parent === undefined) return text;
    const indent = indents.get(node.parent) ?? '';
    const isLast = lastChildren.get(node.parent) === node;
    indents.set(node.id, indent + (isLast ? '   ' : '│  '));
    return `${indent}${isLast ? '└─' : '├─'} ${text}`;
  });
}

function mermaidLines(nodes: readonly OutlineNode[]): string[] {
  const escape = (text: string) => text.replace(/[!-'*;<>\\`{-~]/g, (character) => `#${character.charCodeAt(0)};`);
  const shapes = nodes.map((node, number) => {
    const label = `"${labelLines(node).map(escape).join('<br>')}"`;
    if (node.kind === 'index') return `  n${number}[(${label})]`;
    return node.kind === 'filter' ? `  n${number}{{${label}}}` : `  n${number}[${label}]`;
  });
  return ['flowchart TD', ...shapes, ...edgesOf(nodes).map(([from, to]) => `  n${from} --> n${to}`)];
}

function dotLines(nodes: readonly OutlineNode[]): string[] {
  const escape = (text: string) => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  const shapeOf = { main: 'box', linked: 'box', multiFilter: 'box', filter: 'hexagon', index: 'cylinder' };
  const shapes = nodes.map(
    (node, number) =>
      `  n${number} [shape=${shapeOf[node.kind]}, label="${labelLines(node).map(escape).join('\\n')}"];`,
  );
  return ['digraph model {', ...shapes, ...edgesOf(nodes).map(([from, to]) => `  n${from} -> n${to};`), '}'];
}

function labelLines({ label, details }: OutlineNode): string[] {
  return [label, ...details].map(makeVisible);
}

/** By position in the list, since an id may hold any character. */
function edgesOf(nodes: readonly OutlineNode[]): [from: number, to: number][] {
  const numbers = new Map<string | undefined, number>(nodes.map(({ id }, number) => [id, number]));
  return nodes.flatMap(({ parent }, to): [number, number][] => {
    const from = numbers.get(parent);
    return from === undefined ? [] : [[from, to]];
  });
}
