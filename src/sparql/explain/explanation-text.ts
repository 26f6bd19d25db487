/** Draws an explanation for a terminal. The figures stand on the left, so that a long step cannot push them away. */
import { makeVisible } from '../../formats/characters.js';
import type { Explanation, Measurement, PlanBranch, PlanNode } from './explanation.js';

interface Line {
  readonly figures: readonly string[];
  readonly text: string;
}

/** Warnings are left to the caller, who shows them as those of a query. */
export function explanationText({ plans, planningMs, runningMs }: Explanation): string {
  if (plans.length === 0) return 'nothing to plan: the update has no WHERE\n';
  const headings = runningMs === undefined ? ['estimate'] : ['estimate', 'rows', 'ms'];
  const lines: Line[] = [
    { figures: headings, text: 'step' },
    ...plans.flatMap((plan) => [...branchLines(plan, '', '')]),
  ];
  const widths = headings.map((_, column) =>
    lines.reduce((widest, { figures }) => Math.max(widest, figures.at(column)?.length ?? 0), 0),
  );
  const table = lines.map(({ figures, text }) => {
    const cells = widths.map((width, column) => (figures.at(column) ?? '').padStart(width));
    return `${cells.join('  ')}  ${makeVisible(text)}\n`;
  });
  const run = runningMs === undefined ? '' : `, run in ${runningMs.toFixed(1)} ms`;
  return `${table.join('')}planned in ${planningMs.toFixed(1)} ms${run}\n`;
}

function* branchLines({ role, steps }: PlanBranch, lead: string, indent: string): Generator<Line> {
  yield { figures: [], text: lead + role };
  yield* stepLines(steps, indent);
}

function* stepLines(steps: readonly PlanNode[], indent: string): Generator<Line> {
  for (const [position, step] of steps.entries()) {
    const [lead, inner] = twigs(indent, position === steps.length - 1);
    yield { figures: figuresOf(step), text: lead + stepText(step) };
    for (const [index, child] of step.children.entries()) {
      if (child.role === 'body') yield* stepLines(child.steps, inner);
      else yield* branchLines(child, ...twigs(inner, index === step.children.length - 1));
    }
  }
}

/** What stands before an item, and before the lines under it. */
function twigs(indent: string, isLast: boolean): [lead: string, inner: string] {
  return isLast ? [`${indent}└─ `, `${indent}   `] : [`${indent}├─ `, `${indent}│  `];
}

function stepText({ operator, detail, index, measured }: PlanNode): string {
  const notes = measured ? runNotes(measured) : [];
  if (index !== undefined) notes.unshift(index === null ? 'no index' : `index ${index}`);
  return [operator, detail, notes.length > 0 ? `[${notes.join('; ')}]` : ''].filter(Boolean).join(' ');
}

function runNotes({ runs, isComplete }: Measurement): string[] {
  if (runs === 0) return ['not run'];
  return [...(runs > 1 ? [`${count(runs)} runs`] : []), ...(isComplete ? [] : ['stopped early'])];
}

function figuresOf({ estimatedRows, measured }: PlanNode): string[] {
  const estimate = count(estimatedRows);
  return measured?.runs ? [estimate, count(measured.rows), measured.ownMs.toFixed(1)] : [estimate];
}

function count(value: number): string {
  return value < 1e12 ? value.toLocaleString('en') : value.toExponential(1);
}
