import type { IndexStatus } from '../../../repository/status.js';
import { prefixedName } from '../../api/store-facts.js';
import { counted, formatBytes } from '../../components/amounts.js';

export function shownName(name: string): string {
  return prefixedName(name) ?? name;
}

export function sizeOf({ entries, bytes }: IndexStatus): string {
  if (bytes === 0) return 'Stores nothing';
  return `${counted(entries, 'entry', 'entries')} · ${formatBytes(bytes)}`;
}
