import { Search as SearchIcon } from 'lucide-preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ModelInForce } from '../../../host/endpoint.js';
import { indexes, mayAdminister, revision } from '../../api/store-facts.js';
import { ErrorNotice, Notice } from '../../components/notice.js';
import { useRequest } from '../../components/use-request.js';
import { linkTo, replaceParameters, route } from '../../shell/route.js';
import { findEntries } from './find-entries.js';
import { FindingsView } from './findings-view.js';
import { shortName } from './names.js';
import { type Search, searchQuery } from './search-query.js';
import './search-page.css';

type Index = ModelInForce['indexes'][number];

const TEXT_INDEX = 'http://the-qa-company.com/modelcompiler/luceneNode';
const PAGE_SIZE = 20;
const TYPING_PAUSE = 80;
const ENTRY_LINKS = '.entry-view-name a';

export function SearchPage() {
  // Of the indexes with one id, or with none, a search can reach only the first.
  const choices = indexes.value
    .filter(({ type }) => type === TEXT_INDEX)
    .filter(({ id }, place, all) => all.findIndex((other) => other.id === id) === place);
  return (
    <div class="search-page stack">
      <h1>Search</h1>
      {choices.length > 0 ? <SearchBox choices={choices} /> : <NoTextIndex />}
    </div>
  );
}

function NoTextIndex() {
  return (
    <Notice>
      The model has no text index.{' '}
      {mayAdminister.value ? <a href={linkTo('model')}>Edit the model</a> : 'Ask an administrator to edit the model'},
      and add a node of the type <code>mdlc:luceneNode</code>.
    </Notice>
  );
}

/** The state is in the address, so that Back and a shared link return to it. */
function change(changes: Readonly<Record<string, string>>): void {
  const parameters = { ...Object.fromEntries(route.peek().parameters), show: '', ...changes };
  replaceParameters(Object.fromEntries(Object.entries(parameters).filter(([, value]) => value !== '')));
}

function SearchBox({ choices }: { choices: readonly Index[] }) {
  const { parameters } = route.value;
  const index = choices.find(({ id }) => (id ?? null) === parameters.get('index')) ?? choices[0];
  const text = parameters.get('text') ?? '';
  const search: Search = { text, indexId: index.id, isLucene: parameters.get('syntax') === 'lucene' };
  const count = Math.max(PAGE_SIZE, Number(parameters.get('show')) || 0);
  const isBlank = text.trim() === '';
  const query = searchQuery(search);
  const { value, error, isLoading } = useRequest(
    async (signal) => (isBlank ? undefined : findEntries(search, count, signal)),
    [query, count, revision.value],
    TYPING_PAUSE,
  );

  const root = useRef<HTMLDivElement>(null);
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => box.current?.focus(), []);

  // Enter opens the first entry for the text in the box, so it may have to wait for the answer.
  const [entered, setEntered] = useState<string>();
  useEffect(() => {
    if (!value || searchQuery(value.search) !== entered) return;
    setEntered(undefined);
    root.current?.querySelector<HTMLElement>(ENTRY_LINKS)?.click();
  }, [entered, value]);
  useEffect(() => setEntered((before) => (before === query ? before : undefined)), [query]);

  function onEnter(event: Event) {
    event.preventDefault();
    setEntered(query);
  }

  return (
    <div class="stack" ref={root} onKeyDown={moveFocus}>
      <form class="search-page-form" role="search" onSubmit={onEnter}>
        <SearchIcon />
        <input
          ref={box}
          type="search"
          aria-label="Search text"
          placeholder={search.isLucene ? '+required "a phrase" fuzzy~ prefix*' : 'Type a name or a few words'}
          autocomplete="off"
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => change({ text: currentTarget.value })}
        />
      </form>
      <Options choices={choices} search={search} />
      <ErrorNotice error={error} />
      {isBlank && <p class="search-page-hint">Results come as you type. The arrow keys choose one; Enter opens it.</p>}
      {!isBlank && !value && isLoading && <p class="search-page-hint">Searching…</p>}
      {!isBlank && <QueryBehind query={query} />}
      {!isBlank && value && (
        <FindingsView findings={value} isStale={isLoading} onMore={() => change({ show: `${count + PAGE_SIZE}` })} />
      )}
    </div>
  );
}

function Options({ choices, search }: { choices: readonly Index[]; search: Search }) {
  return (
    <div class="search-page-options toolbar">
      <label>
        <span class="muted">Index</span>
        <select value={search.indexId ?? ''} onChange={({ currentTarget }) => change({ index: currentTarget.value })}>
          {choices.map(({ id }) => (
            <option key={id} value={id ?? ''}>
              {id === undefined ? 'Default' : shortName(id)}
            </option>
          ))}
        </select>
      </label>
      <label>
        <input
          type="checkbox"
          checked={search.isLucene}
          onChange={({ currentTarget }) => change({ syntax: currentTarget.checked ? 'lucene' : '' })}
        />
        Lucene syntax
      </label>
    </div>
  );
}

function QueryBehind({ query }: { query: string }) {
  return (
    <details class="search-page-query">
      <summary>The SPARQL behind this search</summary>
      <div class="card">
        <pre>{query}</pre>
        <a class="button" href={linkTo('query', { query })}>
          Open in the editor
        </a>
      </div>
    </details>
  );
}

/** The arrow keys go from the box through the entries. */
function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  if ((event.key !== 'ArrowDown' && event.key !== 'ArrowUp') || event.isComposing) return;
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>(`[type=search], ${ENTRY_LINKS}`)];
  const place = stops.findIndex((stop) => stop === event.target);
  if (place < 0) return;
  event.preventDefault();
  stops[place + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
}
