import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { registeredRoutes, samplePath } from '../registered-routes.js';
import { startTestServer } from '../support.js';

async function describedBy(server) {
  const { paths } = (await server.send('/admin/openapi.json')).json();
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, rest]) => ({
      method: method.toUpperCase(),
      path: samplePath(path),
      ...rest,
    })),
  );
}

test('the OpenAPI document describes every admin route, and no other', async () => {
  const names = (routes) => routes.map(({ method, path }) => `${method} ${path}`).sort();
  const registered = (await registeredRoutes()).filter(({ path }) => /^\/(admin|repositories)/.test(path));
  expect(names(await describedBy(await startTestServer()))).toEqual(names(registered));
});

test('answers are as described', async () => {
  const server = await startTestServer();
  await server.send('/admin/reindex', { method: 'POST' });
  const ajv = new Ajv({ validateFormats: false, allowUnionTypes: true });
  const checked = [];
  for (const { method, path, responses } of await describedBy(server)) {
    const schema = responses[200]?.content['application/json']?.schema;
    const answer = method === 'GET' && schema && (await server.send(path));
    if (answer?.status !== 200) continue;
    expect(ajv.validate(schema, answer.json()), `${path}: ${ajv.errorsText()}`).toBe(true);
    checked.push(path);
  }
  expect(checked).toEqual(expect.arrayContaining(['/admin/status', '/admin/jobs', '/admin/prefixes']));
});

test.each([
  ['POST /admin/reindex?indx=a', '', 'unknown parameter "indx"; this route takes "index"'],
  ['POST /admin/reindex?index=a&index=b', '', 'the parameter "index" is given 2 times'],
  ['DELETE /ADMIN/Corpus/?dry-run', '', 'unknown parameter "dry-run"; this route takes none'],
  ['PUT /admin/model?dry-run=yes', '', 'the parameter "dry-run" must be true or false'],
  ['GET /admin/model/trace', '', 'give the parameter "triple": a triple in Turtle'],
  ['GET /admin/model/trace?triple=', '', 'the parameter "triple" must not be empty'],
  ['PUT /admin/prefixes', '[]', 'the body must be of the type object; send an object such as {"ex":'],
  ['PATCH /admin/prefixes', '{"ex": 1}', 'the body at "/ex" must be of the type string or null'],
  ['PATCH /admin/prefixes', '{', 'the body is not JSON'],
])('%s %s is refused', async (line, body, detail) => {
  const [method, path] = line.split(' ');
  const answer = await (await startTestServer()).send(path, { method, body });
  expect(answer.json()).toMatchObject({ status: 400, detail: expect.stringContaining(detail) });
});
