// An express app with routes and sign-in of its own, and a repository at /rdf. Run: node examples/express-app.js
import express from 'express';
import { Repository } from 'trimaran';
import { trimaranRouter } from 'trimaran/express';

const repository = await Repository.open();
await repository.update('INSERT DATA { <urn:book:emma> rdfs:label "Emma" }');

// Anyone may read. Whoever sends the key in EDITOR_KEY may also write.
const authenticate = (request) => {
  const key = request.get('x-api-key');
  return key && key === process.env.EDITOR_KEY ? 'write' : 'read';
};

const app = express();
app.use('/rdf', trimaranRouter(repository, { authenticate }));
app.get('/books', async (request, response) => {
  const titles = [];
  for await (const row of await repository.query('SELECT ?title { ?book rdfs:label ?title } ORDER BY ?title')) {
    titles.push(row.get('title').value);
  }
  response.json(titles);
});

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`listening on http://127.0.0.1:${server.address().port}; the workbench is at /rdf/`);
});
