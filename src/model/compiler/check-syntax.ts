/** Finds all faults of syntax in a model: after each, it repairs the text or skips the statement, and reads again. */
import { DataError } from '../../base/errors.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { TurtleReader } from '../../formats/readers/turtle/turtle-reader.js';
import { BUILT_IN_PREFIXES, COMMON_PREFIXES, type Prefixes } from '../../rdf/prefixes.js';
import { nearestWord } from '../did-you-mean.js';
import type { ModelSource } from '../model.js';
import { MODEL_PREFIXES } from '../vocabulary.js';
import type { Diagnostics } from './diagnostics.js';

/** Each costs a few readings of the file. */
const MOST_FAULTS = 20;
const WELL_KNOWN_PREFIXES: Prefixes = { ...COMMON_PREFIXES, ...BUILT_IN_PREFIXES };
const END_OF_STATEMENT = /^[^#]*\.\s*(#.*)?$|[>"]\s*\.\s*$/;

interface Fault {
  readonly line: number;
  readonly column: number;
  readonly problem: string;
  /** Those declared before it. */
  readonly prefixes: Prefixes;
}

/** A changed text in which every term keeps its place. */
interface Repair {
  readonly lines: readonly string[];
  readonly hint?: string;
  /** It only lets the reading go on. */
  readonly losesMeaning?: boolean;
}

/** On one line. */
export function declarePrefixes(prefixes: Prefixes): string {
  return Object.entries(prefixes)
    .map(([prefix, namespace]) => `@prefix ${prefix}: <${namespace}> .`)
    .join(' ');
}

/**
 * Gives Turtle that parses: one line of prefixes, and then the file with its repairs. Each repair is reported as an error.
 * Throws if a statement had to be skipped, since the rest would then show faults that it does not have.
 */
export function checkSyntax({ text, file }: ModelSource, diagnostics: Diagnostics): string {
  // Line ends are unified so that a string of several lines means the same on every system.
  let lines: readonly string[] = [declarePrefixes(MODEL_PREFIXES), ...text.replace(/^\uFEFF/, '').split(/\r\n?|\n/)];
  let hasSkipped = false;
  for (let count = 1; count <= MOST_FAULTS; count++) {
    const fault = firstFault(lines);
    if (!fault && !hasSkipped) return lines.join('\n');
    if (!fault) break;
    const { line, column, problem } = fault;
    const repair = declaringPrefix(lines, fault) ?? bestOf(punctuations(lines, fault), fault);
    diagnostics.error(
      { file, line, column },
      repair?.hint ? `${problem.replace(/; add an @prefix.*/, '')}; ${repair.hint}` : problem,
    );
    const next = repair ?? withoutStatement(lines, fault);
    if (!repair && !bestOf([next], fault)) break;
    hasSkipped ||= !repair || repair.losesMeaning === true;
    lines = next.lines;
  }
  throw diagnostics.toError();
}

/** The reader of data files explains faults well. Its line 1 is that of the prefixes, so ours index `lines`. */
function firstFault(lines: readonly string[]): Fault | undefined {
  const prefixes = new Map<string, string>();
  const reader = new TurtleReader('ttl', {
    encodingFault: 'the text here is not valid Unicode; save the file as UTF-8',
    limits: DEFAULT_LIMITS,
    onPrefix: (prefix, namespace) => void prefixes.set(prefix, namespace),
  });
  try {
    reader.write(lines.join('\n'));
    reader.end();
    return undefined;
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const { line = 2, column = 1 } = error.place ?? {};
    return { line: line - 1, column, problem: error.problem, prefixes: Object.fromEntries(prefixes) };
  }
}

/** The one after which the reading gets furthest. A wrong guess fails again at once. */
function bestOf(repairs: readonly Repair[], fault: Fault): Repair | undefined {
  let best: Repair | undefined;
  let furthest = fault;
  for (const repair of repairs) {
    const next = firstFault(repair.lines);
    if (!next) return repair;
    if (isWellPast(next, furthest, repair.lines)) [best, furthest] = [repair, next];
  }
  return best;
}

/** On the same line, a whole triple's worth of words must lie between them. */
function isWellPast(later: Fault, earlier: Fault, lines: readonly string[]): boolean {
  if (later.line !== earlier.line) return later.line > earlier.line;
  return lines[later.line].slice(earlier.column - 1, later.column - 1).split(/\s+/).length > 3;
}

function undeclaredPrefix({ problem }: Fault): string | undefined {
  return /^the prefix "(.*):" is not declared/.exec(problem)?.[1];
}

function declaringPrefix(lines: readonly string[], fault: Fault): Repair | undefined {
  const prefix = undeclaredPrefix(fault);
  // Some names, such as one with a byte order mark, can be used but not declared.
  if (prefix === undefined || firstFault([declarePrefixes({ [prefix]: 'undeclared:' })])) return undefined;
  const declared = (namespace: string) => lines.with(0, `${lines[0]} ${declarePrefixes({ [prefix]: namespace })}`);
  if (Object.hasOwn(WELL_KNOWN_PREFIXES, prefix)) {
    const namespace = WELL_KNOWN_PREFIXES[prefix];
    return { lines: declared(namespace), hint: `add ${declarePrefixes({ [prefix]: namespace })}` };
  }
  const nearest = nearestWord(prefix, Object.keys(fault.prefixes));
  if (nearest === undefined) return { lines: declared('undeclared:'), losesMeaning: true };
  return { lines: declared(fault.prefixes[nearest]), hint: `did you mean ${nearest}:?` };
}

/** The usual slips: a ";" or "." is missing before the fault, or a "," stands for a ";". */
function punctuations(lines: readonly string[], { line, column }: Fault): Repair[] {
  const [before, after] = [(lines.at(line) ?? '').slice(0, column - 1), (lines.at(line) ?? '').slice(column - 1)];
  if (/^\s*(#|$)/.test(after)) return [{ lines: lines.with(line, `${before} .`) }];
  const previous = lines.findLastIndex((text, number) => number < line && !/^\s*(#|$)/.test(text));
  const inserting = (mark: string): Repair => {
    if (/\s$/.test(before)) return { lines: lines.with(line, before.slice(0, -1) + mark + after) };
    return { lines: lines.with(previous, `${lines[previous]} ${mark}`) };
  };
  const repairs = [inserting(';'), inserting('.')];

  // After a ",", a property is read as one more value, so the fault shows at the property's own value.
  const hint = 'a ";" goes before a new property, and a "," only between values';
  const comma = /,(?=\s*[^\s,]+\s+$)/;
  if (comma.test(before)) return [{ lines: lines.with(line, before.replace(comma, ';') + after), hint }, ...repairs];
  if (/^\s*\S+\s+$/.test(before) && /,\s*$/.test(lines[previous])) {
    return [{ lines: lines.with(previous, lines[previous].replace(/,\s*$/, ';')), hint }, ...repairs];
  }
  return repairs;
}

function withoutStatement(lines: readonly string[], { line }: Fault): Repair {
  const endsStatement = (text: string) => END_OF_STATEMENT.test(text) || /^\s*(PREFIX|BASE)\s/i.test(text);
  const previousEnd = lines.findLastIndex((text, number) => number < line && endsStatement(text));
  const end = lines.findIndex((text, number) => number >= line && endsStatement(text));
  return { lines: lines.map((text, number) => (number > previousEnd && (end < 0 || number <= end) ? '' : text)) };
}
