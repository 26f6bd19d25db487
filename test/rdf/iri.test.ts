import { expect, test } from 'vitest';
import { isAbsoluteIri, resolveIri } from '../../src/rdf/iri.js';

const BASE = 'http://host/one/two/page?q#top';

test.each([
  ['a name replaces the last segment', 'x', BASE, 'http://host/one/two/x'],
  ['an empty reference drops only the fragment', '', BASE, 'http://host/one/two/page?q'],
  ['a fragment replaces the fragment', '#f', BASE, 'http://host/one/two/page?q#f'],
  ['an empty query replaces the query', '?', BASE, 'http://host/one/two/page?'],
  ['an authority keeps only the scheme', '//other/a/../b', BASE, 'http://other/b'],
  ['a slash starts at the root', '/./x', BASE, 'http://host/x'],
  ['two dots climb', '../x', BASE, 'http://host/one/x'],
  ['climbing stops at the root', '../../../../x', BASE, 'http://host/x'],
  ['a last dot segment leaves a slash', '..', BASE, 'http://host/one/'],
  ['dots in a query stay', 'x?a/../b', BASE, 'http://host/one/two/x?a/../b'],
  ['empty segments stay', 'a//b', BASE, 'http://host/one/two/a//b'],
  ['a base without a path gets a slash', 'x', 'http://host', 'http://host/x'],
  ['a colon in the base is no delimiter', 'x', 'http://host/a:b', 'http://host/x'],
  ['an empty authority stays', 'x', 'file:///a/b', 'file:///a/x'],
  ['a base without slashes works', '#f', 'urn:a:b', 'urn:a:b#f'],
  ['an absolute IRI is not normalized', 'HTTP://Host/a/../é', BASE, 'HTTP://Host/a/../é'],
  ['without a base nothing changes', '../x', undefined, '../x'],
])('resolveIri: %s', (_, reference, base, expected) => {
  expect(resolveIri(reference, base)).toBe(expected);
});

test('resolveIri agrees with URL on every short path of names and dots', () => {
  const segments = ['a', '.', '..', '..b', 'c.'];
  const paths = segments.flatMap((a) => segments.flatMap((b) => segments.map((c) => `${a}/${b}/${c}`)));
  for (const path of paths.flatMap((path) => [path, `/${path}`, `${path}/`])) {
    expect(resolveIri(path, BASE), path).toBe(new URL(path, BASE).href);
  }
});

test('isAbsoluteIri asks for a scheme', () => {
  expect(['urn:x', 'a+b.c:', 'a/b:c', '1a:b', '//host', ''].filter(isAbsoluteIri)).toEqual(['urn:x', 'a+b.c:']);
});
