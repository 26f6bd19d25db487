// An express route that does no work: the most that a server built on express could answer.
import express from 'express';

const ANSWER = {
  head: { vars: ['name'] },
  results: { bindings: [{ name: { type: 'literal', value: 'Ada Lovelace' } }] },
};

const app = express().disable('x-powered-by').disable('etag');
app.get('/sparql', (_request, response) => response.json(ANSWER));
const server = app.listen(0, '127.0.0.1', () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
