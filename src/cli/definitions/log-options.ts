/** The options of `serve` for the log. */
import { type Command, Option } from 'commander';
import { LOG_FORMATS } from '../../server/monitoring/log.js';
import { duration } from '../options/values.js';

export function addLogOptions(command: Command): void {
  command
    .option(
      '--slow-query <time>',
      'log the queries and updates that take this long; 0 for none (default: 1s)',
      duration,
    )
    .option('--log-requests', 'log every request, and not only the failed and the slow')
    .addOption(new Option('--log-format <format>', 'by default text at a terminal, else json').choices(LOG_FORMATS));
}
