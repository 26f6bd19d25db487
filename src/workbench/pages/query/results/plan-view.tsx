import type { Explanation, PlanBranch, PlanNode } from '../../../../sparql/explain/explanation.js';
import { counted, formatCount } from '../../../components/amounts.js';
import './plan-view.css';

const LARGEST_PLAIN_COUNT = 1e12;

interface Line {
  readonly depth: number;
  readonly item: PlanBranch | PlanNode;
}

export function PlanView({ explanation: { plans, runningMs } }: { explanation: Explanation }) {
  if (plans.length === 0) return <p class="results-view-message muted">Without a WHERE, an update needs no plan.</p>;
  const lines = plans.flatMap((plan) => [...branchLines(plan, 0)]);
  const isMeasured = runningMs !== undefined;
  const totalMs = lines.reduce((sum, { item }) => sum + ('operator' in item ? (item.measured?.ownMs ?? 0) : 0), 0);
  return (
    <div class="plan-view" role="region" aria-label="Plan" tabindex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">Step</th>
            <th scope="col" class="number">
              Estimate
            </th>
            {isMeasured && (
              <th scope="col" class="number">
                Rows
              </th>
            )}
            {isMeasured && (
              <th scope="col" class="number">
                Own time
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ depth, item }, place) => (
            <tr key={place}>
              <td
                class="plan-view-step"
                style={{ '--depth': depth }}
                colSpan={'role' in item ? (isMeasured ? 4 : 2) : 1}
              >
                {'role' in item ? <span class="muted">{item.role}</span> : <Step step={item} />}
              </td>
              {'operator' in item && <td class="number muted">{rowCount(item.estimatedRows)}</td>}
              {'operator' in item && isMeasured && <Measures step={item} totalMs={totalMs} />}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Step({ step }: { step: PlanNode }) {
  return (
    <>
      <strong>{step.operator}</strong> <code>{step.detail}</code>
      {notesOn(step).map((note) => (
        <span key={note} class="plan-view-note">
          {note}
        </span>
      ))}
    </>
  );
}

function Measures({ step: { measured }, totalMs }: { step: PlanNode; totalMs: number }) {
  if (!measured?.runs) return <td colSpan={2} />;
  return (
    <>
      <td class="number">{rowCount(measured.rows)}</td>
      <td class="number plan-view-time" style={{ '--share': `${(100 * measured.ownMs) / (totalMs || 1)}%` }}>
        {measured.ownMs.toFixed(1)} ms
      </td>
    </>
  );
}

function* branchLines(branch: PlanBranch, depth: number): Generator<Line> {
  const hasHeading = branch.role !== 'body';
  if (hasHeading) yield { depth, item: branch };
  const stepDepth = hasHeading ? depth + 1 : depth;
  for (const step of branch.steps) {
    yield { depth: stepDepth, item: step };
    for (const child of step.children) yield* branchLines(child, stepDepth + 1);
  }
}

function notesOn({ index, measured }: PlanNode): string[] {
  const notes = index === undefined ? [] : [index === null ? 'no index' : `index ${index}`];
  if (!measured) return notes;
  if (measured.runs === 0) return [...notes, 'not run'];
  if (measured.runs > 1) notes.push(counted(measured.runs, 'run'));
  return measured.isComplete ? notes : [...notes, 'stopped early'];
}

function rowCount(count: number): string {
  return count < LARGEST_PLAIN_COUNT ? formatCount(count) : count.toExponential(1);
}
