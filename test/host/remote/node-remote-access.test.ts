import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { allowedHosts } from '../../../src/host/remote/allowed-hosts.js';
import { nodeRemoteAccess } from '../../../src/host/remote/node-remote-access.js';
import { accessTo, answering, mockHost, redirectingTo } from '../../support/mock-host.js';
import { writeFile } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';

const ANY = { accept: '*/*' };
const HELLO = answering('text/plain', 'hello');
const read = async (access, url) => text((await access.get(url, ANY)).content);

describe('the list of hosts', () => {
  // These URLs are only compared, never requested.
  test.each([
    ['example.org', 'https://EXAMPLE.org:8443/a', true],
    ['example.org', 'http://www.example.org/', false],
    ['example.org', 'http://example.org@other.test/', false],
    ['example.org:443', 'https://example.org/', true],
    ['example.org:443', 'http://example.org/', false],
    ['*.example.org', 'http://a.b.example.org/', true],
    ['*.example.org', 'http://badexample.org/', false],
    ['*.example.org', 'http://example.org/', false],
    ['a.test, [::1]:81', 'http://[0::1]:81/', true],
    ['*', 'http://other.test/', true],
  ])('%s for %s is %s', (entry, url, expected) => {
    expect(allowedHosts([entry])(new URL(url))).toBe(expected);
  });

  test.each(['', 'http://example.org/', 'example.*', 'example.org:99999'])('refuses the entry "%s"', (entry) => {
    expect(() => allowedHosts([entry])).toThrow(/does not name hosts/);
  });
});

describe('HTTP', () => {
  test('reaches no host by default, and no other port than the allowed one', async () => {
    const [allowed, refused] = [await mockHost(HELLO), await mockHost(HELLO)];
    for (const access of [nodeRemoteAccess({}), accessTo(allowed)]) {
      await expect(access.get(refused.url, ANY)).rejects.toThrow(`--allow-remote ${refused.host}`);
      await expect(access.query(refused.url, 'ASK {}', ANY)).rejects.toThrow('is not allowed');
    }
    expect(await read(accessTo(allowed), allowed.url)).toBe('hello');
    expect(refused.requests).toEqual([]);
  });

  test('follows no redirect to a refused host or to a file', async () => {
    const importDir = scratchDirectory();
    const refused = await mockHost(HELLO);
    for (const target of [refused.url, pathToFileURL(writeFile(importDir, 'a.nt', '')).href]) {
      const { host, url } = await mockHost(redirectingTo(target));
      const access = nodeRemoteAccess({ allowRemote: [host], importDir });
      await expect(read(access, url)).rejects.toThrow(/redirects to <.*>, which is not allowed/);
    }
    expect(refused.requests).toEqual([]);
  });

  test('takes the query, but not the password, to an endpoint that has moved', async () => {
    const target = await mockHost(HELLO);
    const moved = await mockHost(redirectingTo(target.url, 301));
    await text((await accessTo(moved, target).query(`http://ann:secret@${moved.host}`, 'ASK {}', ANY)).content);
    expect(moved.requests[0].headers.authorization).toBe(`Basic ${btoa('ann:secret')}`);
    expect(target.requests).toMatchObject([{ method: 'POST', query: 'ASK {}' }]);
    expect(target.requests[0].headers.authorization).toBeUndefined();
  });

  test('ends a circle of redirects, and keeps the password out of the message', async () => {
    const mock = await mockHost(redirectingTo('/'));
    await expect(read(accessTo(mock), `http://ann:secret@${mock.host}`)).rejects.toThrow(
      `<${mock.url}/> redirects more than 10 times`,
    );
  });

  test('unpacks gzip, and notices when it is cut', async () => {
    const packed = gzipSync('hello');
    const mock = await mockHost((response, { url }) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(url === '/cut' ? packed.subarray(0, -6) : packed),
    );
    expect(await read(accessTo(mock), mock.url)).toBe('hello');
    await expect(read(accessTo(mock), `${mock.url}/cut`)).rejects.toThrow(/broke off its answer: gzip/);
  });

  test('gives up on a host that stalls', async () => {
    const { host, url } = await mockHost((response) => response.write('hel'));
    await expect(read(nodeRemoteAccess({ allowRemote: [host] }, 50), url)).rejects.toThrow('sent nothing for 0.05 s');
  });
});

describe('file: URLs', () => {
  function folders() {
    const root = scratchDirectory();
    const importDir = join(root, 'import');
    mkdirSync(importDir);
    writeFile(importDir, 'a b.nt', 'inside');
    symlinkSync(writeFile(root, 'import-not.nt', 'outside'), join(importDir, 'link.nt'));
    return { root, base: pathToFileURL(importDir).href, access: nodeRemoteAccess({ importDir }) };
  }

  test('are read under the import folder, and refused without one', async () => {
    const { base, access } = folders();
    expect(await read(access, `${base}/a%20b.nt`)).toBe('inside');
    await expect(read(nodeRemoteAccess({}), `${base}/a%20b.nt`)).rejects.toThrow('--import-dir');
  });

  test.each([
    ['-not.nt', /is outside the folder/],
    ['/../import-not.nt', /is outside the folder/],
    ['/../missing.nt', /is outside the folder/],
    ['/link.nt', /is outside the folder/],
    ['/..%2Fimport-not.nt', /cannot be read/],
    ['/missing.nt', /no such file/],
    ['/', /is not a file/],
  ])('refuse FOLDER%s', async (path, cause) => {
    const { base, access } = folders();
    await expect(read(access, base + path)).rejects.toThrow(cause);
  });

  test('need a folder that exists', () => {
    expect(() => nodeRemoteAccess({ importDir: join(scratchDirectory(), 'no') })).toThrow(/cannot import from/);
  });
});
