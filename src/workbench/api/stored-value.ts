import { effect, type Signal, signal } from '@preact/signals';

/** Several servers or repositories can share an origin, so each path has its own values. */
function keyFor(name: string): string {
  return `trimaran ${location.pathname} ${name}`;
}

/** A signal that outlasts a reload. Where the browser has no room for it, it lasts as long as the page. */
export function storedSignal<Value>(
  name: string,
  initial: Value,
  area: 'localStorage' | 'sessionStorage' = 'localStorage',
): Signal<Value> {
  const stored = signal(initial);
  try {
    const text = window[area].getItem(keyFor(name));
    if (text !== null) stored.value = JSON.parse(text) as Value;
  } catch {
    // storage is switched off
  }
  effect(() => {
    const text = JSON.stringify(stored.value);
    try {
      window[area].setItem(keyFor(name), text);
    } catch {
      // storage is full or switched off
    }
  });
  return stored;
}
