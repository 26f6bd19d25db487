/** The text that has been edited but not applied. It outlasts a reload. */
import { computed, effect } from '@preact/signals';
import { storedSignal } from '../../api/stored-value.js';
import { inForce } from './server-state.js';

interface Draft {
  readonly text: string;
  /** The model in force that the author knows of. */
  readonly base: string;
  /** What the author has sent. Its coming into force is nobody else's change. */
  readonly sent?: string;
}

const draft = storedSignal<Draft | null>('model draft', null);

export const editedText = computed(() => draft.value?.text ?? inForce.value?.text ?? '');
export const hasDraft = computed(() => draft.value !== null);
/** Someone else has changed the model since the draft began. */
export const isOvertaken = computed(() => draft.value !== null && draft.value.base !== inForce.value?.text);

effect(() => {
  const [current, text] = [draft.value, inForce.value?.text];
  if (!current || text === undefined) return;
  if (text === current.text) discardDraft();
  else if (text === current.sent) keepDraft();
});

export function edit(text: string): void {
  draft.value = { base: inForce.peek()?.text ?? '', ...draft.peek(), text };
}

export function discardDraft(): void {
  draft.value = null;
}

/** The author has seen the model in force, and means to replace it. */
export function keepDraft(): void {
  draft.value = { text: editedText.peek(), base: inForce.peek()?.text ?? '' };
}

export function noteSent(sent: string): void {
  const current = draft.peek();
  if (current) draft.value = { ...current, sent };
}
