import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';

async function firstPieceOf(response) {
  for await (const piece of response) return String(piece);
  return '';
}

/** Not `fetch`, which will not send headers such as `Host`. */
export function client(url) {
  function start(path, { method = 'GET', headers = {} } = {}) {
    return httpRequest(url + path, { method, headers, agent: false });
  }

  async function send(path, { body = undefined, ...options } = {}) {
    const [response] = await once(start(path, options).end(body), 'response');
    const isEndless = response.headers['content-type']?.startsWith('text/event-stream');
    const content = await (isEndless ? firstPieceOf(response) : text(response));
    const { statusCode: status, headers, trailers } = response;
    return { status, headers, trailers, text: content, json: () => JSON.parse(content) };
  }

  const post = (path, type, body, headers = {}) =>
    send(path, { method: 'POST', body, headers: { 'content-type': type, ...headers } });
  const query = (sparql, headers = {}) => post('/sparql', 'application/sparql-query', sparql, headers);

  return {
    url,
    start,
    send,
    post,
    query,
    update: (sparql, headers = {}) => post('/sparql', 'application/sparql-update', sparql, headers),
    /** Rows as objects from variable name to the term's value. */
    async select(sparql) {
      const response = await query(sparql);
      if (response.status !== 200) throw new Error(response.text);
      const valuesOf = (row) => Object.fromEntries(Object.entries(row).map(([name, term]) => [name, term.value]));
      return response.json().results.bindings.map(valuesOf);
    },
  };
}
