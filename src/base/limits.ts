/** Every limit, once. The option `limits`, the flag `--limit`, the refusals and the manual's table all come from here. */
import { DataError, type Place, UsageError } from './errors.js';

export type LimitUnit = 'bytes' | 'characters' | 'milliseconds' | 'count';

export interface Limit {
  readonly default: number;
  readonly unit: LimitUnit;
  /** For the manual. */
  readonly meaning: string;
  /** The highest value that can be set. */
  readonly most?: number;
}

const MIB = 2 ** 20;
const GIB = 2 ** 30;
const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** A longer timer would fire at once. */
const LONGEST_WAIT = 500 * HOUR;

/** The most that is held as one string: half of the longest that V8 can make. */
export const LONGEST_STRING = 2 ** 28;

export const LIMITS = {
  queuedQueries: { default: 512, unit: 'count', meaning: 'Queries, downloads, backups and checks in progress' },
  queuedWrites: {
    default: 1024,
    unit: 'count',
    meaning: 'Updates, uploads and deletions that run or wait for their turn',
  },
  openRepositories: {
    default: 64,
    unit: 'count',
    meaning: 'Repositories open at a time, besides the default one',
  },
  eventStreams: { default: 256, unit: 'count', meaning: 'Open streams of `/events`, over all repositories' },
  callerEventStreams: { default: 64, unit: 'count', meaning: 'Those of one user, one token, or else one address' },
  eventHeartbeat: {
    default: 15_000,
    unit: 'milliseconds',
    most: LONGEST_WAIT,
    meaning: 'How long such a stream stays silent before it gets a heartbeat',
  },
  bodyMemory: {
    default: 512 * MIB,
    unit: 'bytes',
    meaning: 'The bodies of all requests in progress, once for those who may write and once for the others',
  },
  stallTime: {
    default: 2 * MINUTE,
    unit: 'milliseconds',
    most: LONGEST_WAIT,
    meaning: 'How long a client may neither send nor read, and a subscriber leave a change unread',
  },
  sendTime: {
    default: HOUR,
    unit: 'milliseconds',
    most: LONGEST_WAIT,
    meaning: 'How long an answer, a download or a backup may take to send',
  },
  // With the time to cancel, this stays under the 10 s that Docker waits before it kills.
  drainTime: {
    default: 8000,
    unit: 'milliseconds',
    most: LONGEST_WAIT,
    meaning: 'How long requests may go on after SIGTERM or SIGINT',
  },
  leaseTime: {
    default: 30_000,
    unit: 'milliseconds',
    most: LONGEST_WAIT,
    meaning: 'How long a server on MongoDB may be silent before it loses its snapshots and its turn. Give all the same',
  },

  headerBytes: { default: MIB, unit: 'bytes', most: GIB, meaning: 'The URL and the headers of a request' },
  requestBytes: {
    default: 128 * MIB,
    unit: 'bytes',
    most: LONGEST_STRING,
    meaning: 'A query or an update in the body of a request',
  },
  readerBytes: {
    default: 16 * MIB,
    unit: 'bytes',
    most: LONGEST_STRING,
    meaning: 'The same, from someone who may not write. The lower of the two holds',
  },
  modelBytes: {
    default: 4 * MIB,
    unit: 'bytes',
    most: LONGEST_STRING,
    meaning: 'A model or a list of prefixes in the body of a request',
  },
  parameters: { default: 100_000, unit: 'count', meaning: 'The parameters of a URL and its form' },
  uploadBytes: { default: 64 * GIB, unit: 'bytes', meaning: 'An upload, before it is unpacked' },
  uploadFiles: { default: 10_000, unit: 'count', meaning: 'The files of one upload' },

  queryLength: {
    default: 10_000_000,
    unit: 'characters',
    meaning: 'A query, or an update that is only explained: what a reader may send',
  },
  termLength: {
    default: 128_000_000,
    unit: 'characters',
    most: LONGEST_STRING,
    meaning: 'One literal or IRI in data or in SPARQL, or one line of a corpus',
  },
  decompressionRatio: {
    default: 10_000,
    unit: 'count',
    meaning: 'How many times its size a compressed source may grow to, once it has passed 16 MiB',
  },
  entityExpansion: {
    default: 4_000_000,
    unit: 'characters',
    meaning: 'What the entities of an XML document expand to, beyond ten times its own length',
  },
  jsonLdLength: {
    default: 100_000_000,
    unit: 'characters',
    most: LONGEST_STRING,
    meaning: 'A JSON-LD document, which is held in memory',
  },
  hdtMemory: {
    default: 4 * GIB,
    unit: 'bytes',
    meaning: 'What is held of an HDT file while it is read: all but its last part, and 12 bytes for each term',
  },
  contextLength: { default: 16_000_000, unit: 'characters', most: LONGEST_STRING, meaning: 'A remote JSON-LD context' },
  serviceAnswerLength: {
    default: 64_000_000,
    unit: 'characters',
    most: LONGEST_STRING,
    meaning: 'One answer to a `SERVICE`, which is read whole before any row is used',
  },
  silentLoadBytes: {
    default: 512 * MIB,
    unit: 'bytes',
    meaning: 'A document for `LOAD SILENT` before it is unpacked, which is held in memory and checked first',
  },
  queryMemory: { default: GIB, unit: 'bytes', meaning: 'What one query, update or dump as HDT holds in memory' },
  wildcardWords: {
    default: 5_000_000,
    unit: 'count',
    meaning: 'The indexed words that one prefix, wildcard, regular expression or range of a search stands for',
  },

  queryNesting: { default: 500, unit: 'count', most: 1000, meaning: 'Nested brackets in SPARQL' },
  turtleNesting: { default: 100_000, unit: 'count', meaning: 'Nested brackets in Turtle, TriG and N3' },
  xmlNesting: { default: 5000, unit: 'count', meaning: 'Nested elements in XML' },
  jsonNesting: { default: 1000, unit: 'count', most: 2000, meaning: 'Nested objects and arrays in JSON-LD' },
} as const satisfies Record<string, Limit>;

/** These guard the call stack, or decide what an index or a stored model means, which no setting may change. */
export const FIXED_LIMITS = {
  operatorNesting: {
    default: 1000,
    unit: 'count',
    meaning: 'Nested operators in SPARQL. Each `OPTIONAL`, `MINUS`, `BIND`, `AS` or `+` in a row counts as a level',
  },
  regexNesting: { default: 250, unit: 'count', meaning: 'Nested groups and classes in `REGEX` and `REPLACE`' },
  searchNesting: { default: 200, unit: 'count', meaning: 'Nested brackets in a Lucene query' },
  searchPatternLength: {
    default: 1000,
    unit: 'characters',
    meaning: 'A wildcard or a regular expression in a Lucene query, and so its nesting',
  },
  geometryNesting: { default: 64, unit: 'count', meaning: 'Nested collections in WKT and GeoJSON' },
  entityNesting: { default: 40, unit: 'count', meaning: 'XML entities within each other' },
  compressionLayers: { default: 3, unit: 'count', meaning: 'How many times over a source is compressed' },
  modelNesting: { default: 200, unit: 'count', meaning: 'Nested nodes or filters in a model' },
  filterOperands: { default: 10_000, unit: 'count', meaning: 'The operands of one filter in a model' },
  templateLength: { default: 1_000_000, unit: 'characters', meaning: 'What a template in a model expands to' },
} as const satisfies Record<string, Limit>;

export type LimitName = keyof typeof LIMITS;
export type FixedLimitName = keyof typeof FIXED_LIMITS;

/** The value of each limit, in its unit. */
export type Limits = Readonly<Record<LimitName, number>>;

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]),
) as Limits;

/** Throws a `UsageError` unless it is a limit that can be set. */
export function limitNamed(name: string): Limit {
  if (Object.hasOwn(LIMITS, name)) return LIMITS[name as LimitName];
  if (Object.hasOwn(FIXED_LIMITS, name)) throw new UsageError(`the limit ${name} is fixed`);
  throw new UsageError(`there is no limit "${name}"; choose from ${Object.keys(LIMITS).join(', ')}`);
}

/** Checks the given ones, and adds the defaults. */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const limits: Record<string, number> = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries<number | undefined>(given)) {
    const { unit, most = Number.MAX_SAFE_INTEGER } = limitNamed(name);
    if (value === undefined) continue;
    if (!Number.isInteger(value) || value < 1) {
      const least = unit === 'milliseconds' ? 'of milliseconds from 1 up' : 'from 1 up';
      throw new UsageError(`the limit ${name} must be a whole number ${least}`);
    }
    if (value > most) throw new UsageError(`the limit ${name} can be ${describeAmount(most, unit)} at most`);
    limits[name] = value;
  }
  return limits as Limits;
}

/** The problem, then the limit and how to raise it. */
export function pastLimit(problem: string, name: LimitName, limits: Limits): string {
  const { unit, most }: Limit = LIMITS[name];
  const remedy =
    limits[name] === most ? 'it can be no higher' : `raise it with --limit ${name}=VALUE, or the library's "limits"`;
  return `${problem} (the limit ${name} is ${describeAmount(limits[name], unit)}; ${remedy})`;
}

/** For data that is too large, which a server answers with 413. */
export function dataPastLimit(problem: string, name: LimitName, limits: Limits, place?: Place): DataError {
  return new DataError(pastLimit(problem, name, limits), { place, limit: name });
}

export function pastFixedLimit(problem: string, name: FixedLimitName): string {
  const { default: value, unit } = FIXED_LIMITS[name];
  return `${problem} (the limit ${name} is ${describeAmount(value, unit)}; it is fixed)`;
}

export function describeAmount(amount: number, unit: LimitUnit): string {
  const digits = (value: number) => value.toLocaleString('en');
  if (unit === 'count') return digits(amount);
  if (unit === 'milliseconds' && amount % HOUR === 0) return `${digits(amount / HOUR)} h`;
  if (unit === 'milliseconds' && amount % MINUTE === 0) return `${digits(amount / MINUTE)} min`;
  if (unit === 'milliseconds') return `${digits(amount / 1000)} s`;
  if (unit === 'bytes' && amount % GIB === 0) return `${digits(amount / GIB)} GiB`;
  if (unit === 'bytes' && amount % MIB === 0) return `${digits(amount / MIB)} MiB`;
  return `${digits(amount)} ${unit}`;
}
