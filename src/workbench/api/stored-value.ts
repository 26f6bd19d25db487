import { effect, type Signal, signal } from '@preact/signals';

/**
 * A signal that outlasts a reload. Where the browser has no room for it, it lasts as long as the page.
 * It follows what other windows store, so that none overwrites another's work.
 * @param path Several servers or repositories can share an origin, so each path has its own values.
 */
export function storedSignal<Value>(
  name: string,
  initial: Value,
  area: 'localStorage' | 'sessionStorage' = 'localStorage',
  path = location.pathname,
): Signal<Value> {
  const key = `trimaran ${path} ${name}`;
  const stored = signal(initial);
  let lastText: string | undefined;

  function read(): void {
    try {
      lastText = window[area].getItem(key) ?? undefined;
      if (lastText !== undefined) stored.value = JSON.parse(lastText) as Value;
    } catch {
      // storage is switched off
    }
  }

  read();
  addEventListener('storage', (event) => {
    if (event.key === key) read();
  });
  effect(() => {
    const text = JSON.stringify(stored.value);
    if (text === lastText) return;
    lastText = text;
    try {
      window[area].setItem(key, text);
    } catch {
      // storage is full or switched off
    }
  });
  return stored;
}
