import { SquareTerminal, Trash2 } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/request.js';
import { mayWrite, refreshFacts } from '../../api/store-facts.js';
import { counted } from '../../components/amounts.js';
import { Dialog } from '../../components/dialog.js';
import { IconButton } from '../../components/icon-button.js';
import { LongList } from '../../components/long-list.js';
import { ErrorNotice } from '../../components/notice.js';
import { useAction } from '../../components/use-action.js';
import { linkTo } from '../../shell/route.js';
import { ExportButton } from './export-button.js';
import { type Graph, isAddressable, labelOf, parametersOf, queryIn } from './graphs.js';
import { forgetOutcome } from './upload/upload-state.js';
import './graph-list.css';

interface GraphListProps {
  readonly graphs: readonly Graph[];
  /** The one that the overview describes. */
  readonly shown: Graph;
  readonly onShow: (graph: Graph) => void;
}

export function GraphList({ graphs, shown, onShow }: GraphListProps) {
  return (
    <section class="card graph-list">
      <LongList title="Graphs" items={graphs} first={6} textOf={(graph) => `${labelOf(graph)} ${graph.key}`}>
        {(graph) => (
          <li key={graph.key}>
            <label class="graph-list-name" title={graph.name?.value}>
              <input
                type="radio"
                name="shown-graph"
                checked={graph === shown}
                disabled={!isAddressable(graph)}
                onChange={() => onShow(graph)}
              />
              <span class="long-list-text">{labelOf(graph)}</span>
            </label>
            <span class="number muted">
              {counted(graph.triples, 'triple')}
              {graph.isMerge && ', merged'}
            </span>
            <span class="graph-list-actions">
              {graph.triples > 0 && isAddressable(graph) && <GraphActions graph={graph} />}
            </span>
          </li>
        )}
      </LongList>
    </section>
  );
}

function GraphActions({ graph }: { graph: Graph }) {
  const [isDeleting, setDeleting] = useState(false);
  const label = labelOf(graph);
  const query = queryIn(graph, '?subject ?predicate ?object');
  return (
    <>
      <a class="button quiet icon" href={linkTo('query', { query })} aria-label={`Query ${label}`} title="Query">
        <SquareTerminal />
      </a>
      <ExportButton graph={graph} />
      {mayWrite.value && <IconButton label={`Delete ${label}`} Icon={Trash2} onClick={() => setDeleting(true)} />}
      {isDeleting && <DeleteDialog graph={graph} onClose={() => setDeleting(false)} />}
    </>
  );
}

function DeleteDialog({ graph, onClose }: { graph: Graph; onClose: () => void }) {
  const { run, isRunning, error } = useAction();
  const remove = async () => {
    await request('store', { method: 'DELETE', parameters: parametersOf(graph) });
    forgetOutcome();
    await refreshFacts();
    onClose();
  };
  const loss = graph.isMerge ? 'its own triples, and leaves the named graphs' : counted(graph.triples, 'triple');
  return (
    <Dialog title={graph.name ? `Delete ${graph.name.value}?` : 'Empty the default graph?'} onClose={onClose}>
      <p>This removes {loss}. It cannot be undone.</p>
      <ErrorNotice error={error} />
      <div class="toolbar">
        <button type="button" class="push-right" disabled={isRunning} onClick={onClose}>
          Keep
        </button>
        <button type="button" class="danger" disabled={isRunning} onClick={() => run(remove)}>
          <Trash2 />
          Delete
        </button>
      </div>
    </Dialog>
  );
}
