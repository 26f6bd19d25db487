import { Prec } from '@codemirror/state';
import { type EditorView, keymap, placeholder } from '@codemirror/view';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { ExampleQuery } from '../../../server/repository-router.js';
import { rights } from '../../api/store-facts.js';
import { CodeEditor } from '../../components/editor/code-editor.js';
import { moveCursorTo } from '../../components/editor/marks.js';
import { Notice } from '../../components/notice.js';
import { completion } from './language/completion.js';
import { QueryShelf } from './query-shelf.js';
import { QueryToolbar } from './query-toolbar.js';
import { NotRunYet, RunView } from './run-view.js';
import { editorHeight, Splitter } from './splitter.js';
import { isForbidden, runs, startRun } from './state/runs.js';
import { activeTab, changeTab, editorMemoryOf, type Tab } from './state/tabs.js';
import { useErrorMark } from './use-error-mark.js';
import './tab-view.css';

const EXTENSIONS = [
  Prec.highest(keymap.of([{ key: 'Mod-Enter', run: runActiveTab }])),
  placeholder('Write a SPARQL query or update. Ctrl+Space suggests what fits.'),
  completion,
];

function runActiveTab(): boolean {
  if (activeTab.value) void startRun(activeTab.value.id, activeTab.value.text);
  return true;
}

export function TabView({ tab, examples }: { tab: Tab; examples: readonly ExampleQuery[] }) {
  const editor = useRef<EditorView>(null);
  const run = runs.value.get(tab.id);
  const mark = useErrorMark(tab.text, run);
  const marks = useMemo(() => (mark ? [mark] : []), [mark]);
  const showMark = mark && (() => editor.current && moveCursorTo(editor.current, mark));

  // After a click on a tab, typing goes on where it left off. On a touch screen that would raise the keyboard.
  useLayoutEffect(() => {
    const isAfterClick = document.activeElement?.matches('button:not(:focus-visible)');
    if (isAfterClick && matchMedia('(pointer: fine)').matches) editor.current?.focus();
  }, [tab.id]);

  return (
    <>
      <div class="tab-view-writing" style={{ '--editor-height': `${editorHeight.value}px` }}>
        <CodeEditor
          key={tab.id}
          label="SPARQL"
          language="sparql"
          text={tab.text}
          onChange={(text) => changeTab(tab, { text })}
          marks={marks}
          extensions={EXTENSIONS}
          memory={editorMemoryOf(tab)}
          viewRef={editor}
        />
        <QueryShelf examples={examples} />
      </div>
      <Splitter />
      <QueryToolbar tab={tab} hasExamples={examples.length > 0} />
      {isForbidden(tab.text) && <Notice tone="warning">This is an update. {whyNoUpdates()}</Notice>}
      <section class="tab-view-answer" aria-label="Answer">
        {run ? <RunView key={run.started} run={run} onShowMark={showMark} /> : <NotRunYet text={tab.text} />}
      </section>
    </>
  );
}

function whyNoUpdates(): string {
  if (rights.value?.readOnly) return 'This store is read-only.';
  if (rights.value?.takesTokens) return 'To run it, sign in with a token that may write.';
  return 'This server takes updates only from its own machine.';
}
