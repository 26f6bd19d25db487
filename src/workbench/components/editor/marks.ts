import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';

/** Both count from 1. */
export interface TextPlace {
  readonly line: number;
  readonly column: number;
}

export interface Mark extends TextPlace {
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

/** The server names only where a fault starts, so the word there is marked. */
export function diagnosticAt(text: Text, { severity, message, ...place }: Mark): Diagnostic {
  const from = offsetOf(text, place);
  const word = /^\S*/.exec(text.sliceString(from, text.lineAt(from).to))?.[0] ?? '';
  return { from, to: from + word.length, severity, message };
}

export function moveCursorTo(view: EditorView, place: TextPlace): void {
  view.dispatch({ selection: { anchor: offsetOf(view.state.doc, place) }, scrollIntoView: true });
  view.focus();
}

/** The text may have been shortened since the place was found. */
function offsetOf(text: Text, { line, column }: TextPlace): number {
  const { from, to } = text.line(Math.min(Math.max(line, 1), text.lines));
  return Math.min(from + Math.max(column, 1) - 1, to);
}
