import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput, StreamLanguage } from '@codemirror/language';
import { sparql } from '@codemirror/legacy-modes/mode/sparql';
import { turtle } from '@codemirror/legacy-modes/mode/turtle';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { editorLook } from './editor-look.js';
import { type EditorMemory, saveState, startingState } from './editor-memory.js';
import { diagnosticAt, type Mark } from './marks.js';
import { typeOverSelection } from './type-over-selection.js';
import './code-editor.css';

const LANGUAGES = { sparql: StreamLanguage.define(sparql), turtle: StreamLanguage.define(turtle) };

export interface CodeEditorProps {
  readonly label: string;
  readonly language: keyof typeof LANGUAGES;
  readonly text: string;
  /** Without it, the text is for reading. */
  readonly onChange?: (text: string) => void;
  readonly marks?: readonly Mark[];
  /** Read once. Give the editor another `key` to start it anew. */
  readonly extensions?: Extension;
  /** Read once too. With it, the editor goes on where the last one with this memory left off. */
  readonly memory?: EditorMemory;
  readonly viewRef?: RefObject<EditorView | null>;
}

/** Tab is left to the browser, so that the keyboard is never trapped. */
export function CodeEditor(props: CodeEditorProps) {
  const { label, language, text, onChange, marks, extensions = [], memory, viewRef } = props;
  const container = useRef<HTMLDivElement>(null);
  const ownRef = useRef<EditorView | null>(null);
  const view = viewRef ?? ownRef;
  const latestOnChange = useRef(onChange);
  latestOnChange.current = onChange;
  const isEditable = onChange !== undefined;

  useLayoutEffect(() => {
    const state = startingState(memory, text, [
      extensions,
      LANGUAGES[language],
      editorLook,
      isEditable ? editing() : [EditorState.readOnly.of(true), EditorView.lineWrapping],
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) latestOnChange.current?.(update.state.doc.toString());
      }),
    ]);
    const scrollTo = memory?.saved === undefined ? undefined : EditorView.scrollIntoView(state.selection.main);
    const editor = new EditorView({ parent: container.current ?? undefined, state, scrollTo });
    view.current = editor;
    return () => {
      if (memory) saveState(memory, editor.state);
      editor.destroy();
    };
  }, [language, isEditable]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || editor.state.doc.eq(editor.state.toText(text))) return;
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
  }, [text]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor) return;
    const diagnostics = (marks ?? []).map((mark) => diagnosticAt(editor.state.doc, mark));
    editor.dispatch(setDiagnostics(editor.state, diagnostics));
  }, [marks]);

  return <div class="code-editor" ref={container} />;
}

function editing(): Extension {
  return [
    lineNumbers(),
    lintGutter(),
    history(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    typeOverSelection,
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
  ];
}
