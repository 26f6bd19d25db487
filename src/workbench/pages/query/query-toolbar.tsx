import { AlignLeft, BookOpen, Gauge, History, ListTree, type LucideIcon, Play, Square } from 'lucide-preact';
import { isUpdate } from '../../../formats/sparql-text/is-update.js';
import { formatSparql } from './language/format.js';
import { openShelf, type Shelf } from './query-shelf.js';
import { ShareButton } from './share-button.js';
import { cancelRun, type Explain, isForbidden, runs, startRun } from './state/runs.js';
import { changeTab, type Tab } from './state/tabs.js';
import './query-toolbar.css';

const RUN_KEYS = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘+Enter' : 'Ctrl+Enter';

export function QueryToolbar({ tab, hasExamples }: { tab: Tab; hasExamples: boolean }) {
  const cannotRun = tab.text.trim() === '' || isForbidden(tab.text);
  const running = (explain?: Explain) => ({
    disabled: cannotRun,
    onClick: () => void startRun(tab.id, tab.text, explain),
  });

  return (
    <div class="toolbar query-toolbar">
      <button type="button" class="primary" title={RUN_KEYS} {...running()}>
        <Play />
        {isUpdate(tab.text) ? 'Run update' : 'Run'}
      </button>
      <button type="button" title="Show the plan, without running it" {...running('plan')}>
        <ListTree />
        Explain
      </button>
      <button type="button" title="Show the plan with measured rows and times" {...running('analyze')}>
        <Gauge />
        Analyze
      </button>
      {runs.value.get(tab.id)?.state === 'running' && (
        <button type="button" class="danger" onClick={() => cancelRun(tab.id)}>
          <Square />
          Cancel
        </button>
      )}
      <div class="query-toolbar-aids">
        <button type="button" class="quiet" onClick={() => changeTab(tab, { text: formatSparql(tab.text) })}>
          <AlignLeft />
          Format
        </button>
        <ShareButton text={tab.text} />
        <ShelfSwitch shelf="History" Icon={History} />
        {hasExamples && <ShelfSwitch shelf="Examples" Icon={BookOpen} />}
      </div>
    </div>
  );
}

function ShelfSwitch({ shelf, Icon }: { shelf: Shelf; Icon: LucideIcon }) {
  const isOpen = openShelf.value === shelf;
  return (
    <button
      type="button"
      class="quiet"
      aria-expanded={isOpen}
      onClick={() => (openShelf.value = isOpen ? null : shelf)}
    >
      <Icon />
      {shelf}
    </button>
  );
}
