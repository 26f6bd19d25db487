import { once } from 'node:events';
import { connect } from 'node:net';
import type { Server } from '../engines/http-client.js';
import { cpuTimeOf } from '../harness/processes.js';

export interface Traffic {
  readonly clients: number;
  /** Makes the next request. */
  readonly request: (url: URL) => string;
}

export interface Rate {
  readonly perSecond: number;
  /** Of all the server's threads, in microseconds a request. */
  readonly cpu: number;
}

export function queryRequest({ pathname, host }: URL, query: string): string {
  const target = `${pathname}?query=${encodeURIComponent(query)}`;
  return `GET ${target} HTTP/1.1\r\nHost: ${host}\r\nAccept: application/sparql-results+json\r\n\r\n`;
}

export function updateRequest({ pathname, host }: URL, update: string): string {
  const headers = `Content-Type: application/sparql-update\r\nContent-Length: ${Buffer.byteLength(update)}`;
  return `POST ${pathname} HTTP/1.1\r\nHost: ${host}\r\n${headers}\r\n\r\n${update}`;
}

/** Each client keeps its connection, and sends a request as soon as it has the answer to its last. */
export async function measureRate(server: Server, { clients, request }: Traffic, milliseconds: number): Promise<Rate> {
  const url = new URL(server.url);
  const [cpuBefore, started] = [cpuTimeOf(server.process), performance.now()];
  const next = () => (performance.now() - started < milliseconds ? request(url) : undefined);
  const counts = await Promise.all(Array.from({ length: clients }, () => runClient(url, next)));
  const answered = counts.reduce((sum, count) => sum + count);
  return {
    perSecond: (1000 * answered) / (performance.now() - started),
    cpu: (1000 * (cpuTimeOf(server.process) - cpuBefore)) / answered,
  };
}

/** On a plain socket, since Node's HTTP client costs as much as the server and would hide the differences. */
async function runClient(url: URL, next: () => string | undefined): Promise<number> {
  const socket = connect(Number(url.port), url.hostname).setEncoding('latin1');
  await once(socket, 'connect');
  return new Promise((resolve, reject) => {
    let [answered, received] = [0, ''];
    const send = () => {
      const request = next();
      if (request === undefined) socket.end(() => resolve(answered));
      else socket.write(request);
    };
    socket.on('error', reject).on('end', () => reject(new Error('the server has closed the connection')));
    socket.on('data', (text: string) => {
      received += text;
      if (!isWhole(received)) return;
      if (!received.startsWith('HTTP/1.1 20')) return void socket.destroy(new Error(received));
      answered++;
      received = '';
      send();
    });
    send();
  });
}

function isWhole(response: string): boolean {
  const headLength = response.indexOf('\r\n\r\n');
  if (headLength < 0) return false;
  const head = response.slice(0, headLength);
  if (/^transfer-encoding:/im.test(head)) return response.endsWith('\r\n0\r\n\r\n');
  return response.length >= headLength + 4 + Number(/^content-length: (\d+)/im.exec(head)?.[1] ?? 0);
}
