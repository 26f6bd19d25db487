/** The server's log: one line for each event. Entries quote what users wrote, which must not break or steer a line. */
import { makeVisible } from '../../formats/characters.js';
import { withoutSecrets } from './without-secrets.js';

export const LOG_FORMATS = ['json', 'text'] as const;

export type LogFormat = (typeof LOG_FORMATS)[number];

export interface LogEntry {
  readonly level: 'info' | 'warn' | 'error';
  /** The kind of entry, for programs to select by. */
  readonly event: string;
  readonly message: string;
  readonly [field: string]: string | number | undefined;
}

export type Log = (entry: LogEntry) => void;

export function formatEntry(entry: LogEntry, format: LogFormat, time = new Date()): string {
  if (format === 'json') return toJson({ time: time.toISOString(), ...entry });
  const { level, event, message, ...fields } = entry;
  const pairs = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${toJson(value)}`);
  // Further lines are indented, so that none of them passes for an entry.
  const lines = withoutSecrets(message).split('\n').map(makeVisible).join('\n  ');
  return [time.toISOString(), level, `${event}:`, lines, ...pairs].join(' ');
}

/** JSON leaves some controls as they are. Their escapes are valid in it too. */
function toJson(value: unknown): string {
  return makeVisible(
    JSON.stringify(value, (_name, part: unknown) => (typeof part === 'string' ? withoutSecrets(part) : part)),
  );
}
