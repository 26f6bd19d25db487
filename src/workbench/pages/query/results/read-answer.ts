/** Reads an answer while it arrives, so that one without end can be stopped. */
import { DEFAULT_LIMITS } from '../../../../base/limits.js';
import { LineReader } from '../../../../formats/readers/n-triples/line-reader.js';
import { isCancellation } from '../../../api/problem.js';
import { type JsonResults, type JsonTerm, type Row, rowOf } from '../../../api/sparql.js';
import type { Answer, Cut } from './outcome.js';

export const N_TRIPLES = 'application/n-triples';
export const MOST_ROWS = 250_000;
export const MOST_BYTES = 100_000_000;

const FAILURE_NOTICE = '"ERROR: this answer is incomplete: ';
const BROKEN: Cut = { kind: 'failure', cause: 'the connection broke' };

/** The server writes a solution or a triple to a line. */
interface LineSink {
  readonly rows: Row[];
  /** Throws if the line is not whole. */
  take(line: string): void;
  readonly isClosed: boolean;
  answer(cut?: Cut): Answer;
}

export async function readAnswer(response: Response): Promise<Answer> {
  const isGraph = response.headers.get('Content-Type')?.startsWith(N_TRIPLES);
  const sink = isGraph ? new TripleLines() : new SolutionLines();
  return sink.answer(await fill(sink, response));
}

async function fill(sink: LineSink, response: Response): Promise<Cut | undefined> {
  let isSpoilt = false;
  try {
    for await (const { lines, bytes } of linesOf(response)) {
      for (const line of lines) {
        if (line.startsWith(FAILURE_NOTICE)) return { kind: 'failure', cause: line.slice(FAILURE_NOTICE.length) };
        // The notice follows the line that was broken off.
        isSpoilt ||= !tryLine(sink, line);
        if (sink.rows.length > MOST_ROWS) {
          sink.rows.length = MOST_ROWS;
          return { kind: 'bound' };
        }
      }
      if (bytes > MOST_BYTES) return { kind: 'bound' };
    }
  } catch (error) {
    if (isCancellation(error)) throw error;
    return BROKEN;
  }
  return sink.isClosed && !isSpoilt ? undefined : BROKEN;
}

function tryLine(sink: LineSink, line: string): boolean {
  try {
    if (line !== '') sink.take(line);
    return true;
  } catch {
    return false;
  }
}

/** Leaving it early closes the connection, which cancels the query. */
async function* linesOf({ body }: Response): AsyncGenerator<{ lines: string[]; bytes: number }> {
  if (!body) return;
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let unfinished = '';
  let bytes = 0;
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = decoder.decode(chunk.value, { stream: true }).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      bytes += chunk.value.length;
      yield { lines, bytes };
    }
    yield { lines: [unfinished], bytes };
  } finally {
    reader.cancel().catch(() => undefined); // it has failed already
  }
}

class SolutionLines implements LineSink {
  readonly rows: Row[] = [];
  isClosed = false;
  #start: JsonResults | undefined;

  take(line: string): void {
    if (!this.#start) {
      this.isClosed = !line.endsWith('[');
      this.#start = JSON.parse(this.isClosed ? line : `${line}]}}`) as JsonResults;
    } else if (line === ']}}') {
      this.isClosed = true;
    } else {
      this.rows.push(rowOf(JSON.parse(line.endsWith(',') ? line.slice(0, -1) : line) as Record<string, JsonTerm>));
    }
  }

  answer(cut?: Cut): Answer {
    const value = this.#start?.boolean;
    if (value !== undefined) return { kind: 'boolean', value };
    return { kind: 'solutions', variables: this.#start?.head.vars ?? [], rows: this.rows, cut };
  }
}

class TripleLines implements LineSink {
  readonly rows: Row[] = [];
  /** N-Triples has no end of its own. The last line of an answer that broke off lacks its dot. */
  readonly isClosed = true;
  readonly #reader = new LineReader('nt', { limits: DEFAULT_LIMITS, encodingFault: 'the answer is not UTF-8' });

  take(line: string): void {
    this.#reader.write(`${line}\n`);
    for (const { subject, predicate, object } of this.#reader.quads.splice(0)) {
      this.rows.push({ subject, predicate, object });
    }
  }

  answer(cut?: Cut): Answer {
    return { kind: 'graph', variables: ['subject', 'predicate', 'object'], rows: this.rows, cut };
  }
}
