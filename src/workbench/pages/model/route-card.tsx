/** The drawing of the model, and a triple to follow through it. */
import { signal } from '@preact/signals';
import type { OutlineNode } from '../../../model/view/outline.js';
import type { ModelTrace } from '../../../model/view/trace.js';
import { counted } from '../../components/amounts.js';
import { ErrorNotice } from '../../components/notice.js';
import { useRequest } from '../../components/use-request.js';
import { shownName } from './index-words.js';
import { type TraceInput, traceThrough } from './model-api.js';
import { ModelDrawing } from './model-drawing.js';
import type { OutlinedModel } from './server-state.js';

const REST_MILLISECONDS = 300;

const input = signal<TraceInput>({ triple: '', types: '' });

export interface RouteCardProps {
  readonly model: OutlinedModel;
  readonly isOutdated: boolean;
  readonly onSelect: (node: OutlineNode) => void;
}

export function RouteCard({ model, isOutdated, onSelect }: RouteCardProps) {
  const given = input.value;
  const { value: trace, error } = useRequest(
    async (signal) => (given.triple.trim() ? traceThrough(model.text, given, signal) : undefined),
    [model, given],
    REST_MILLISECONDS,
  );
  // A trace brings the nodes that it is about, so the two never disagree while the next one is on its way.
  const { nodes } = trace ?? model.outline;

  return (
    <section class="card" aria-labelledby="model-page-nodes">
      <div class="toolbar">
        <h2 id="model-page-nodes">Nodes</h2>
        <span class="muted push-right">
          {isOutdated ? 'As they were before the errors' : 'Choose a node to go to its line'}
        </span>
      </div>
      <ModelDrawing nodes={nodes} trace={trace} onSelect={onSelect} />
      <div class="model-page-trace">
        <Field name="triple" label="Follow a triple" placeholder={'[] rdfs:label "Berlin"@de'} />
        <Field name="types" label="Types of its subject" placeholder="optional" />
      </div>
      <ErrorNotice error={error} />
      {error === undefined && (
        <p class="model-page-verdict muted" role="status">
          {trace ? verdictOf(trace) : 'Write it in Turtle to see which indexes would get it. Nothing is stored.'}
        </p>
      )}
    </section>
  );
}

function Field({ name, label, placeholder }: { name: keyof TraceInput; label: string; placeholder: string }) {
  return (
    <label>
      {label}
      <input
        value={input.value[name]}
        placeholder={placeholder}
        spellcheck={false}
        autocapitalize="off"
        onInput={(event) => (input.value = { ...input.value, [name]: event.currentTarget.value })}
      />
    </label>
  );
}

function verdictOf({ indexes }: ModelTrace): string {
  if (indexes.length === 0) return 'No index gets this triple. The store would keep it all the same.';
  return `It goes to ${counted(indexes.length, 'index', 'indexes')}: ${indexes.map(shownName).join(', ')}`;
}
