import { isUpdate } from '../../../../formats/sparql-text/is-update.js';
import { startRun } from './runs.js';
import { openTab } from './tabs.js';

/** Shows a text from elsewhere, with its answer. An update waits until the user has read it and runs it. */
export function openQuery(text: string, name?: string): void {
  const tab = openTab(text, name);
  if (!isUpdate(text)) void startRun(tab.id, text);
}
