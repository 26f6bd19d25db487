import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from './amounts.js';
import './long-list.css';

const STEP = 100;

interface LongListProps<Item> {
  readonly title: string;
  readonly items: readonly Item[];
  /** How many are shown at first. */
  readonly first: number;
  /** What the filter looks through. */
  readonly textOf: (item: Item) => string;
  /** Gives an `<li>`. */
  readonly children: (item: Item) => ComponentChildren;
}

/** A titled list that shows its start, with a filter once there is more. */
export function LongList<Item>({ title, items, first, textOf, children }: LongListProps<Item>) {
  const [filter, setFilter] = useState('');
  const [most, setMost] = useState(first);
  const wanted = filter.trim().toLowerCase();
  const matches = wanted ? items.filter((item) => textOf(item).toLowerCase().includes(wanted)) : items;
  const hidden = matches.length - most;
  return (
    <div class="long-list">
      <div class="long-list-head">
        <h2>{title}</h2>
        <span class="muted">{formatCount(items.length)}</span>
        {(items.length > first || filter) && (
          <input
            type="search"
            placeholder="Filter"
            aria-label={`Filter the ${title.toLowerCase()}`}
            value={filter}
            onInput={(event) => setFilter(event.currentTarget.value)}
          />
        )}
      </div>
      <ul aria-label={title}>{matches.slice(0, most).map(children)}</ul>
      {matches.length === 0 && <p class="muted">{wanted ? 'Nothing matches.' : 'None.'}</p>}
      {hidden > 0 && (
        <button type="button" class="quiet long-list-more" onClick={() => setMost(most + STEP)}>
          Show {hidden > STEP ? `${STEP} more of ${formatCount(hidden)}` : `${hidden} more`}
        </button>
      )}
    </div>
  );
}
