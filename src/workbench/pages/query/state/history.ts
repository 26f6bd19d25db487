import { storedSignal } from '../../../api/stored-value.js';

const MOST_ENTRIES = 50;
/** A pasted dump would leave the browser no room for the tabs. */
const LONGEST_TEXT = 20_000;

export interface HistoryEntry {
  readonly text: string;
  readonly time: number;
}

/** The latest first. */
export const queryHistory = storedSignal<readonly HistoryEntry[]>('query history', []);

export function remember(text: string): void {
  if (text.trim() === '' || text.length > LONGEST_TEXT) return;
  const others = queryHistory.value.filter((entry) => entry.text !== text);
  queryHistory.value = [{ text, time: Date.now() }, ...others].slice(0, MOST_ENTRIES);
}
