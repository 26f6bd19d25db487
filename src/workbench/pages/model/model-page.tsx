import { EditorView } from '@codemirror/view';
import { Check, Undo2 } from 'lucide-preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { Place } from '../../../base/errors.js';
import { mayAdminister, mayInspect, rights } from '../../api/store-facts.js';
import { CodeEditor } from '../../components/editor/code-editor.js';
import type { EditorMemory } from '../../components/editor/editor-memory.js';
import { moveCursorTo } from '../../components/editor/marks.js';
import { ErrorNotice, Notice } from '../../components/notice.js';
import { applyDraft, dismissOutcome, isBusy } from './actions.js';
import { termCompletion } from './completion.js';
import { discardDraft, edit, editedText, hasDraft, isOvertaken } from './draft.js';
import { Findings } from './findings.js';
import { IndexTable } from './index-table.js';
import { JobPanel } from './job-panel.js';
import { RouteCard } from './route-card.js';
import { ServerNotices } from './server-notices.js';
import { connectionError, followServer, inForce, type OutlinedModel, status } from './server-state.js';
import { useCheck } from './use-check.js';
import './model-page.css';

const EXTENSIONS = [EditorView.lineWrapping, termCompletion];
const editorMemory: EditorMemory = {};

export function ModelPage() {
  useEffect(() => (mayInspect.value ? followServer() : undefined), [mayInspect.value]);
  if (mayInspect.value && inForce.value) return <Workspace model={inForce.value} />;
  return (
    <>
      <h1>Model</h1>
      {mayInspect.value ? <Loading /> : <Refusal />}
    </>
  );
}

function Loading() {
  const error = connectionError.value;
  return error === undefined ? <p class="muted">Reading the model…</p> : <ErrorNotice error={error} />;
}

function Refusal() {
  return (
    <Notice>
      The model says which triples go to which index. Only an administrator can see or change it.
      {rights.value?.takesTokens && ' Sign in with a token that has the admin role.'}
    </Notice>
  );
}

function Workspace({ model }: { model: OutlinedModel }) {
  const editor = useRef<EditorView | null>(null);
  const check = useCheck(editedText.value, model, connectionError.value === undefined);
  const marks = useMemo(
    () =>
      check.diagnostics.map(({ line = 1, column = 1, severity, cause }) => ({
        line,
        column,
        severity,
        message: cause,
      })),
    [check.diagnostics],
  );
  const goTo = ({ line = 1, column = 1 }: Place) => {
    if (editor.current) moveCursorTo(editor.current, { line, column });
  };
  const onChange = (text: string) => {
    // The editor also reports a text that it was given.
    if (text === editedText.peek()) return;
    edit(text);
    dismissOutcome();
  };

  return (
    <>
      <Heading isSound={check.isCurrent && check.plan?.valid === true} />
      <ErrorNotice error={connectionError.value} />
      <ServerNotices textInForce={model.text} />
      <div class="model-page-columns">
        <section class="card" aria-label="Text">
          <CodeEditor
            label="Model"
            language="turtle"
            text={editedText.value}
            onChange={onChange}
            marks={marks}
            extensions={EXTENSIONS}
            memory={editorMemory}
            viewRef={editor}
          />
          <Findings check={check} onSelect={goTo} />
        </section>
        <RouteCard model={check.lastGood} isOutdated={check.hasErrors} onSelect={goTo} />
      </div>
      <IndexTable indexes={status.value?.indexes ?? []} />
      <JobPanel />
    </>
  );
}

function Heading({ isSound }: { isSound: boolean }) {
  const mayApply = hasDraft.value && isSound && !isOvertaken.value && !isBusy.value;
  return (
    <div class="toolbar">
      <h1>Model</h1>
      <span class="model-page-state" data-draft={hasDraft.value}>
        {hasDraft.value ? 'Draft' : 'In force'}
      </span>
      <div class="toolbar push-right">
        {!mayAdminister.value && (
          <span class="muted">This server is read-only: you can try changes, but not apply them.</span>
        )}
        {hasDraft.value && (
          <button type="button" title="Undo in the editor brings the draft back" onClick={discardDraft}>
            <Undo2 />
            Discard
          </button>
        )}
        {mayAdminister.value && (
          <button type="button" class="primary" disabled={!mayApply} onClick={() => void applyDraft()}>
            <Check />
            Apply
          </button>
        )}
      </div>
    </div>
  );
}
