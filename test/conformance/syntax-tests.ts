/** The tests of SPARQL's grammar and of the RDF syntaxes, all under `strict`. */
import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { DataError, QueryError } from '../../dist/index.js';
import { parseQuery, parseUpdate } from '../../dist/internals.js';
import { assertSameQuads } from './compare.js';
import { readQuads, readText, readWithProduct } from './files.js';

export function acceptsSparql({ entry }) {
  const iri = entry.get('action').value;
  const parse = iri.endsWith('.ru') ? parseUpdate : parseQuery;
  parse(readText(iri), { baseIri: iri, strict: true }, { extensions: [] });
}

export function refusesSparql(test) {
  assert.throws(() => acceptsSparql(test), QueryError);
}

/** The runners for one RDF syntax, by test type. `label` is its name in those types. */
export function rdfSyntaxRunners(label, syntax) {
  function read({ entry, manifest }) {
    const iri = entry.get('action').value;
    const folder = manifest.get('assumedTestBase')?.value;
    const baseIri = folder ? folder + iri.slice(manifest.value.length - basename(manifest.value).length) : iri;
    return readWithProduct(iri, { syntax, baseIri, strict: true });
  }

  return {
    [`Test${label}PositiveSyntax`]: read,
    [`Test${label}NegativeSyntax`]: (test) => assert.rejects(read(test), DataError),
    [`Test${label}Eval`]: async (test) => {
      assertSameQuads(await read(test), await readQuads(test.entry.get('result').value));
    },
  };
}
