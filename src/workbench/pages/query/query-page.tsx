import { useEffect, useLayoutEffect } from 'preact/hooks';
import type { ExampleQuery } from '../../../server/repository-router.js';
import { requestJson } from '../../api/request.js';
import { isEmpty } from '../../api/store-facts.js';
import { useRequest } from '../../components/use-request.js';
import { replaceParameters, route } from '../../shell/route.js';
import { openQuery } from './state/open-query.js';
import { activate, activeTab, addTab } from './state/tabs.js';
import { TabBar } from './tab-bar.js';
import { TabView } from './tab-view.js';
import './query-page.css';

const FIRST_QUERY = `# Some triples of this store. Ctrl+Space suggests its classes and predicates.
SELECT ?subject ?predicate ?object {
  { ?subject ?predicate ?object }
  UNION
  { GRAPH ?graph { ?subject ?predicate ?object } }
}
LIMIT 100`;

export function QueryPage() {
  const { value: examples = [], isLoading } = useRequest(readExamples, []);
  const linked = route.value.page === 'query' ? route.value.parameters.get('query') : null;
  const tab = activeTab.value;

  useLayoutEffect(() => {
    if (linked === null) return;
    openQuery(linked);
    replaceParameters({});
  }, [linked]);

  useEffect(() => {
    // The tab then stays in front, whatever another window adds.
    if (activeTab.value) activate(activeTab.value);
    else if (!isLoading) openFirstTab(examples[0]);
  }, [isLoading, tab?.id]);

  return (
    <div class="query-page">
      <h1 class="visually-hidden">Query</h1>
      {tab && <TabBar />}
      {tab && <TabView tab={tab} examples={examples} />}
    </div>
  );
}

function readExamples(signal: AbortSignal): Promise<ExampleQuery[]> {
  return requestJson('examples', { signal });
}

function openFirstTab(example: ExampleQuery | undefined): void {
  if (isEmpty.value) addTab(FIRST_QUERY);
  else openQuery(example?.query ?? FIRST_QUERY, example?.title);
}
