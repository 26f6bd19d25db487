/** The examples or the history, beside the editor. */
import type { ExampleQuery } from '../../../server/repository-router.js';
import { storedSignal } from '../../api/stored-value.js';
import { queryHistory } from './state/history.js';
import { openQuery } from './state/open-query.js';
import { activeTab, openTab } from './state/tabs.js';
import './query-shelf.css';

export type Shelf = 'Examples' | 'History';

const TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
const PROLOGUE = /^(?:\s|#.*|(?:PREFIX|BASE)[^<\n]*<[^>\n]*>)*/i;

const isWide = matchMedia('(width >= 60rem)').matches;
export const openShelf = storedSignal<Shelf | null>('query shelf', isWide ? 'Examples' : null);

export function QueryShelf({ examples }: { examples: readonly ExampleQuery[] }) {
  if (openShelf.value === 'History') return <HistoryShelf />;
  if (openShelf.value === null || examples.length === 0) return null;
  return (
    <aside class="query-shelf" aria-label="Examples">
      <header>
        <h2>Examples</h2>
      </header>
      <ul>
        {examples.map(({ name, title, query }) => (
          <li key={name}>
            <button type="button" aria-current={isInFront(query)} onClick={() => openQuery(query, title)}>
              {title}
            </button>
          </li>
        ))}
      </ul>
    </aside>
  );
}

function HistoryShelf() {
  const entries = queryHistory.value;
  return (
    <aside class="query-shelf" aria-label="History">
      <header>
        <h2>History</h2>
        {entries.length > 0 && (
          <button type="button" class="quiet" onClick={() => (queryHistory.value = [])}>
            Clear
          </button>
        )}
      </header>
      {entries.length === 0 && <p class="muted">What you run or close is listed here.</p>}
      <ul>
        {entries.map(({ text, time }) => (
          <li key={text}>
            <button type="button" aria-current={isInFront(text)} onClick={() => openTab(text)}>
              <code>{(text.replace(PROLOGUE, '') || text).slice(0, 200)}</code>
              <small class="muted">{TIME.format(time)}</small>
            </button>
          </li>
        ))}
      </ul>
    </aside>
  );
}

function isInFront(text: string): boolean {
  return activeTab.value?.text === text;
}
