import { Database, Search, SquareTerminal, Workflow } from 'lucide-preact';
import type { ComponentType } from 'preact';
import { useEffect } from 'preact/hooks';
import { isEmpty, mayInspect, mayWrite, rights } from '../api/store-facts.js';
import { currentRepository, DEFAULT_NAME } from '../api/whereabouts.js';
import { ErrorNotice, Notice } from '../components/notice.js';
import { DataPage } from '../pages/data/data-page.js';
import { ModelPage } from '../pages/model/model-page.js';
import { QueryPage } from '../pages/query/query-page.js';
import { ResourcePage } from '../pages/search/resource-page.js';
import { SearchPage } from '../pages/search/search-page.js';
import { Account } from './account.js';
import { NoAccess } from './repositories/no-access.js';
import { RepositoryChooser } from './repositories/repository-chooser.js';
import { linkTo, type PageName, route } from './route.js';
import { ThemeSwitch } from './theme-switch.js';
import { useFacts } from './use-facts.js';
import './app.css';

const PAGES: Readonly<Record<PageName, { readonly title: string; readonly Page: ComponentType }>> = {
  query: { title: 'Query', Page: QueryPage },
  model: { title: 'Model', Page: ModelPage },
  search: { title: 'Search', Page: SearchPage },
  resource: { title: 'Resource', Page: ResourcePage },
  data: { title: 'Data', Page: DataPage },
};

const MENU = [
  { page: 'query', Icon: SquareTerminal },
  { page: 'model', Icon: Workflow },
  { page: 'search', Icon: Search },
  { page: 'data', Icon: Database },
] as const;

export function App() {
  const error = useFacts();
  const { title, Page } = PAGES[route.value.page];
  const mayRead = rights.value?.may.read;
  useEffect(() => {
    document.title =
      currentRepository === DEFAULT_NAME ? `${title} · Trimaran` : `${title} · ${currentRepository} · Trimaran`;
  }, [title]);

  return (
    <>
      <header class="masthead">
        <a class="brand" href={linkTo('query')} aria-label="Trimaran">
          <img src="workbench/icon.svg" alt="" width="26" height="26" />
          <span>Trimaran</span>
        </a>
        <RepositoryChooser />
        {mayRead && <Menu />}
        <div class="masthead-tools">
          <Account />
          <ThemeSwitch />
        </div>
      </header>
      <main>
        <ErrorNotice error={error} />
        {mayRead && isEmpty.value && route.value.page !== 'data' && <FirstStep />}
        {mayRead && <Page />}
        {mayRead === false && <NoAccess />}
      </main>
    </>
  );
}

function Menu() {
  const current = route.value.page === 'resource' ? 'search' : route.value.page;
  const items = MENU.filter(({ page }) => page !== 'model' || mayInspect.value);
  return (
    <nav aria-label="Pages">
      {items.map(({ page, Icon }) => (
        <a key={page} href={linkTo(page)} aria-current={page === current ? 'page' : undefined}>
          <Icon />
          {PAGES[page].title}
        </a>
      ))}
    </nav>
  );
}

function FirstStep() {
  if (!mayWrite.value) return <Notice>This store is empty. Someone who may write has to load data first.</Notice>;
  return (
    <Notice>
      This store is empty. Start by <a href={linkTo('data')}>uploading an RDF file</a>; its text and links can be
      searched at once.
    </Notice>
  );
}
