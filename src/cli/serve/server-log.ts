/** What `serve` has to say once it has started. It goes to standard error. */
import { formatEntry, type Log, type LogFormat } from '../../server/monitoring/log.js';

const MOST_UNREAD_BYTES = 16 * 2 ** 20;

/** If nobody reads the log, entries are dropped and counted, rather than filling the memory. */
export function serverLog(format: LogFormat = process.stderr.isTTY ? 'text' : 'json'): Log {
  let dropped = 0;
  const write: Log = (entry) => console.error(formatEntry(entry, format));
  return (entry) => {
    if (process.stderr.writableLength > MOST_UNREAD_BYTES) return void dropped++;
    if (dropped > 0) write({ level: 'warn', event: 'log', message: `${dropped} entries were dropped unread` });
    dropped = 0;
    write(entry);
  };
}
