import { effect } from '@preact/signals';
import { SunMoon } from 'lucide-preact';
import { storedSignal } from '../api/stored-value.js';
import { IconButton } from '../components/icon-button.js';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const theme = storedSignal<'system' | 'light' | 'dark'>('theme', 'system');

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

/** Switching back follows the system again. */
function switchTheme(): void {
  const opposite = systemIsDark.matches ? 'light' : 'dark';
  theme.value = theme.value === opposite ? 'system' : opposite;
}

export function ThemeSwitch() {
  return <IconButton label="Switch between light and dark" Icon={SunMoon} onClick={switchTheme} />;
}
