/** One process writes to a directory at a time. Its claim is a record in the database, so taking it is atomic. */
import { hostname } from 'node:os';
import { StorageError } from '../../../base/errors.js';
import { WRITER_KEY } from './keys.js';
import type { Database } from './open-database.js';

interface Claim {
  readonly pid: number;
  readonly host: string;
  readonly since: string;
  /** When the process started, in seconds of the monotonic clock. In a container, every run has the same pid. */
  readonly processStart: number;
}

export class StoreInUseError extends StorageError {
  constructor(
    directory: string,
    readonly holder: string,
    advice = 'Only one may write at a time: stop it, or send the write to its endpoint',
  ) {
    super(`${directory} is open for writing by ${holder}. ${advice}`);
  }
}

const SAME_START_SECONDS = 0.05;

const givenUp = new Set<string>();

function processStart(): number {
  return Number(process.hrtime.bigint()) / 1e9 - process.uptime();
}

/** Call it inside a write transaction. Returns the claim as stored. */
export function claimWriter(database: Database, directory: string, { replaceOwn = false } = {}): Buffer {
  const stored = database.get(WRITER_KEY);
  const holder = stored && readClaim(stored);
  const isReplaced = replaceOwn && holder?.pid === process.pid;
  if (holder && !isReplaced && isAlive(database, holder)) {
    const who = holder.pid === process.pid ? 'this process' : `process ${holder.pid} on ${holder.host}`;
    throw new StoreInUseError(directory, `${who}, since ${holder.since}`);
  }
  const claim: Claim = {
    pid: process.pid,
    host: hostname(),
    since: new Date().toISOString(),
    processStart: processStart(),
  };
  const bytes = Buffer.from(JSON.stringify(claim));
  database.putSync(WRITER_KEY, bytes);
  return bytes;
}

/** For a claim that could not be removed, as on a full disk. Other processes see for themselves that it has lapsed. */
export function giveUpClaim(claim: Buffer): void {
  givenUp.add(claim.toString());
}

/** A damaged claim is nobody's: each write compares it with its own, so its holder can write no more. */
function readClaim(stored: Uint8Array): Claim | undefined {
  const text = Buffer.from(stored).toString();
  try {
    return givenUp.has(text) ? undefined : (JSON.parse(text) as Claim);
  } catch {
    return undefined;
  }
}

/** LMDB ties its table of readers to file locks, which end with their process. A bare pid could be anyone's by now. */
function isAlive(database: Database, holder: Claim): boolean {
  if (holder.pid === process.pid) return Math.abs(holder.processStart - processStart()) < SAME_START_SECONDS;
  database.readerCheck();
  return database
    .readerList()
    .split('\n')
    .some((line) => Number.parseInt(line) === holder.pid);
}
