import { RefreshCw } from 'lucide-preact';
import type { IndexStatus } from '../../../repository/status.js';
import { mayAdminister } from '../../api/store-facts.js';
import { formatBytes, formatCount } from '../../components/amounts.js';
import { IconButton } from '../../components/icon-button.js';
import { isBusy, reindex } from './actions.js';
import { shownName } from './index-words.js';

export function IndexTable({ indexes }: { indexes: readonly IndexStatus[] }) {
  return (
    <section class="card" aria-labelledby="model-page-indexes">
      <div class="toolbar">
        <h2 id="model-page-indexes">Indexes in force</h2>
        {mayAdminister.value && indexes.length > 0 && (
          <button type="button" class="push-right" disabled={isBusy.value} onClick={() => void reindex()}>
            <RefreshCw />
            Reindex all
          </button>
        )}
      </div>
      {indexes.length === 0 ? (
        <p class="muted">The model has no index.</p>
      ) : (
        <table class="model-page-indexes">
          <thead>
            <tr>
              <th>Index</th>
              <th class="model-page-kind">Kind</th>
              <th class="number">Entries</th>
              <th class="number">Size</th>
              {mayAdminister.value && <td />}
            </tr>
          </thead>
          <tbody>
            {indexes.map((index) => (
              <IndexRow key={index.name} index={index} />
            ))}
          </tbody>
        </table>
      )}
    </section>
  );
}

function IndexRow({ index: { name, kind, entries, bytes } }: { index: IndexStatus }) {
  const label = `Reindex ${shownName(name)}`;
  return (
    <tr>
      <td title={name}>{shownName(name)}</td>
      <td class="model-page-kind muted">{kind}</td>
      <td class="number">{formatCount(entries)}</td>
      <td class="number">{formatBytes(bytes)}</td>
      {mayAdminister.value && (
        <td class="model-page-row-action">
          <IconButton label={label} Icon={RefreshCw} disabled={isBusy.value} onClick={() => void reindex(name)} />
        </td>
      )}
    </tr>
  );
}
