/** The options of `serve` for load and for the log. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { LOG_FORMATS } from '../../server/monitoring/log.js';
import { duration } from '../option-values.js';

/** A longer timer would fire at once. */
const LONGEST_WAIT_HOURS = 500;

export function addOperationOptions(command: Command): void {
  command
    .option('--max-queries <number>', 'queries and downloads in progress; more get 503 (default: 512)', queueLength)
    .option('--max-writes <number>', 'writes that run or wait; more get 503 (default: 1024)', queueLength)
    .option('--stall-timeout <time>', 'drop a client that neither sends nor reads for this long (default: 2min)', wait)
    .option('--send-timeout <time>', 'break off an answer that takes this long to send (default: 1h)', wait)
    .option('--drain-timeout <time>', 'how long requests may go on after SIGTERM (default: 8s)', wait)
    .option(
      '--slow-query <time>',
      'log the queries and updates that take this long; 0 for none (default: 1s)',
      duration,
    )
    .option('--log-requests', 'log every request, and not only the failed and the slow')
    .addOption(new Option('--log-format <format>', 'by default text at a terminal, else json').choices(LOG_FORMATS));
}

function queueLength(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

function wait(text: string): number {
  const milliseconds = duration(text);
  if (milliseconds <= LONGEST_WAIT_HOURS * 3_600_000) return milliseconds;
  throw new InvalidArgumentError(`It may be ${LONGEST_WAIT_HOURS}h at most.`);
}
