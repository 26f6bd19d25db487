import type { ChildProcess } from 'node:child_process';
import { Agent, request } from 'node:http';
import { Parser } from 'n3';
import { cpuTimeOf } from '../harness/processes.js';
import type { Engine, Rows } from './engine.js';

const JSON_RESULTS = 'application/sparql-results+json';

export interface Server {
  readonly url: string;
  readonly process: ChildProcess;
  /** Sent with each query. */
  readonly parameters?: Record<string, string>;
}

/** Times a request until its last byte, over a kept connection. Parsing the answer is not timed. */
export function httpCalls(currentServer: () => Server): Pick<Engine, 'query' | 'exportJson'> {
  const agent = new Agent({ keepAlive: true });

  async function send(query: string, accept: string, keepsBody: boolean) {
    const { url, process, parameters } = currentServer();
    const form = new URLSearchParams({ ...parameters, query }).toString();
    const [cpuBefore, started] = [cpuTimeOf(process), performance.now()];
    const { status, chunks } = await post(agent, url, { accept, form, keepsBody });
    const sample = { wall: performance.now() - started, cpu: cpuTimeOf(process) - cpuBefore };
    const body = () => Buffer.concat(chunks).toString();
    if (status !== 200) throw new Error(`HTTP ${status}: ${body().split('\n')[0]}`);
    return { sample, body };
  }

  return {
    async query(text, keepRows) {
      const isGraph = /^CONSTRUCT/m.test(text);
      const { sample, body } = await send(text, isGraph ? 'text/turtle' : JSON_RESULTS, keepRows);
      if (!keepRows) return sample;
      return { ...sample, rows: isGraph ? turtleRows(body()) : jsonRows(body()) };
    },
    async exportJson(text, countRows) {
      const { sample, body } = await send(text, JSON_RESULTS, countRows);
      // Collecting the garbage of a parsed answer would slow the client down in the next run.
      return countRows ? { ...sample, count: JSON.parse(body()).results.bindings.length } : sample;
    },
  };
}

function post(
  agent: Agent,
  url: string,
  { accept, form, keepsBody }: { accept: string; form: string; keepsBody: boolean },
): Promise<{ status?: number; chunks: Buffer[] }> {
  const headers = { accept, 'content-type': 'application/x-www-form-urlencoded' };
  return new Promise((resolve, reject) => {
    request(url, { method: 'POST', agent, headers }, (response) => {
      const chunks: Buffer[] = [];
      if (keepsBody || response.statusCode !== 200) response.on('data', (chunk) => chunks.push(chunk));
      else response.resume();
      response.on('end', () => resolve({ status: response.statusCode, chunks }));
      response.on('error', reject);
    })
      .on('error', reject)
      .end(form);
  });
}

function turtleRows(turtle: string): Rows {
  return new Parser()
    .parse(turtle)
    .map(({ subject, predicate, object }) => [subject.value, predicate.value, object.value]);
}

function jsonRows(json: string): Rows {
  const { head, results, boolean } = JSON.parse(json);
  if (boolean !== undefined) return [[String(boolean)]];
  const variables: string[] = head.vars.toSorted();
  return results.bindings.map((row: Record<string, { value: string }>) =>
    variables.map((variable) => row[variable]?.value ?? null),
  );
}
