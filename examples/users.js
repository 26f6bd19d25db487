// Makes a user, writes to her private repository, and revokes her token.
//   trimaran serve --location data --token secret
//   TRIMARAN_TOKEN=secret node examples/users.js http://127.0.0.1:1234
const server = process.argv[2] ?? 'http://127.0.0.1:1234';
const adminToken = process.env.TRIMARAN_TOKEN;

function send(token, method, path, body) {
  return fetch(server + path, { method, body, headers: token ? { Authorization: `Bearer ${token}` } : {} });
}

async function call(...request) {
  const response = await send(...request);
  if (!response.ok) throw new Error((await response.json()).detail);
  return response;
}

await call(adminToken, 'PUT', '/admin/users/alice');
const issued = await call(adminToken, 'POST', '/admin/users/alice/tokens', JSON.stringify({ expiresIn: '30d' }));
const { id, token } = await issued.json();

const store = '/repositories/alice/store?default';
await call(token, 'POST', store, new Blob(['<urn:note> <urn:says> "hello" .'], { type: 'text/turtle' }));
console.log('alice:', (await send(token, 'GET', store)).status);
console.log('a stranger:', (await send(undefined, 'GET', store)).status);

await call(adminToken, 'DELETE', `/admin/users/alice/tokens/${id}`);
console.log('alice, revoked:', (await send(token, 'GET', store)).status);
