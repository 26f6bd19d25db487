import { batch, computed } from '@preact/signals';
import { storedSignal } from '../../../api/stored-value.js';
import type { EditorMemory } from '../../../components/editor/editor-memory.js';
import { remember } from './history.js';
import { forgetRun } from './runs.js';

export interface Tab {
  readonly id: string;
  readonly name: string;
  readonly text: string;
}

/** None before the first visit. All windows share them, but each has its own in front. */
export const tabs = storedSignal<readonly Tab[]>('query tabs', []);
const activeId = storedSignal('active query tab', '', 'sessionStorage');

const editorMemories = new Map<string, EditorMemory>();

export const activeTab = computed(() => tabs.value.find(({ id }) => id === activeId.value) ?? tabs.value.at(-1));

export function activate({ id }: Tab): void {
  activeId.value = id;
}

export function addTab(text = '', name = unusedName()): Tab {
  const tab = { id: crypto.getRandomValues(new Uint32Array(2)).join('-'), name, text };
  batch(() => {
    tabs.value = [...tabs.value, tab];
    activate(tab);
  });
  return tab;
}

/** Brings a tab with this text to the front, which is a new one if there is none. */
export function openTab(text: string, name?: string): Tab {
  const tab = tabs.value.find((open) => open.text === text) ?? addTab(text, name);
  activate(tab);
  return tab;
}

export function editorMemoryOf({ id }: Tab): EditorMemory {
  const memory = editorMemories.get(id) ?? {};
  editorMemories.set(id, memory);
  return memory;
}

export function changeTab({ id }: Tab, changes: Partial<Omit<Tab, 'id'>>): void {
  tabs.value = tabs.value.map((tab) => (tab.id === id ? { ...tab, ...changes } : tab));
}

/** Its text goes to the history, so that a slip loses nothing. */
export function closeTab(tab: Tab): void {
  const position = tabs.value.findIndex(({ id }) => id === tab.id);
  const neighbour = tabs.value[position + 1] ?? tabs.value[position - 1];
  batch(() => {
    if (neighbour && activeTab.value?.id === tab.id) activate(neighbour);
    tabs.value = tabs.value.filter(({ id }) => id !== tab.id);
    if (!neighbour) addTab();
    remember(tab.text);
    forgetRun(tab.id);
    editorMemories.delete(tab.id);
  });
}

function unusedName(): string {
  const names = new Set(tabs.value.map(({ name }) => name));
  let number = 1;
  while (names.has(`Query ${number}`)) number++;
  return `Query ${number}`;
}
