/** The cursor and the undo steps of editors that are out of sight. */
import { historyField } from '@codemirror/commands';
import { EditorState, type Extension } from '@codemirror/state';

const FIELDS = { history: historyField };

/** Saved as data, since a state's extensions belong to the editor that has gone. */
export interface EditorMemory {
  saved?: unknown;
}

export function saveState(memory: EditorMemory, state: EditorState): void {
  memory.saved = state.toJSON(FIELDS);
}

export function startingState(memory: EditorMemory | undefined, text: string, extensions: Extension): EditorState {
  if (memory?.saved === undefined) return EditorState.create({ doc: text, extensions });
  return EditorState.fromJSON(memory.saved, { extensions }, FIELDS);
}
