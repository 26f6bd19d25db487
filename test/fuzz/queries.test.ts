import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'vitest';
import { QueryError } from '../../src/base/errors.js';
import { ModelError } from '../../src/model/model-error.js';
import { BUILT_IN_PREFIXES, COMMON_PREFIXES } from '../../src/rdf/prefixes.js';
import { Models } from '../../src/repository/live-model/models.js';
import { parseRegex } from '../../src/sparql/functions/regex/parse-regex.js';
import { XPathRegex } from '../../src/sparql/functions/regex/xpath-regex.js';
import { parseSparql } from '../../src/sparql/parse-sparql.js';
import { openRepository } from '../support/repository.js';
import { fuzz, FUZZ_OPTIONS, textMutator } from './fuzz.js';
import * as samples from './samples.js';

const DATA = '<x:s> a <x:T> ; <x:p> <x:o>, 1, "barn owl"@en . <x:o> <x:p> "tawny owl 07" . <x:g> { <x:s> <x:q> 2 }';
const prefixes = { ...COMMON_PREFIXES, ...BUILT_IN_PREFIXES };

test('damaged SPARQL is parsed or refused at a line and column', FUZZ_OPTIONS, () =>
  fuzz({
    inputs: 200,
    mutate: textMutator(samples.SPARQL),
    run: (text, random) => parseSparql(text, { prefixes, strict: random.chance(0.2) }),
    isClean: (error) => error instanceof QueryError && error.place?.line >= 1 && error.place.column >= 1,
  }),
);

test('damaged SPARQL is planned and run, or refused as a fault of the query', FUZZ_OPTIONS, async () => {
  const repository = await openRepository({ data: DATA });
  await fuzz({
    inputs: 120,
    mutate: textMutator(samples.SPARQL),
    run: (text) => repository.explain(`PREFIX xsd: <${prefixes.xsd}> ${text}`, { analyze: true }),
    isClean: (error) => error instanceof QueryError,
  });
});

test.each([
  ['query', samples.LUCENE, (text) => text],
  ['regular expression', samples.LUCENE_REGEX, (text) => `/${text}/`],
])('a damaged Lucene %s is searched for or refused at a position', FUZZ_OPTIONS, async (_name, texts, asSearch) => {
  const repository = await openRepository({ data: DATA });
  await fuzz({
    inputs: 40,
    mutate: textMutator(texts),
    async run(text) {
      const search = JSON.stringify(asSearch(text.toWellFormed()));
      await (
        await repository.query(`SELECT * { ?s search:matches [ search:query ${search} ; search:snippet ?x ] }`)
      ).toArray();
    },
    isClean: (error) => error instanceof QueryError && /at position \d/.test(error.message),
  });
});

test('a damaged XPath regular expression runs or is invalid', FUZZ_OPTIONS, () => {
  const invalid = new Error('invalid');
  return fuzz({
    inputs: 60,
    mutate: textMutator(samples.XPATH_REGEX),
    run(pattern, random) {
      const flags = random.pick(['', 'i', 'x', 'sm', 'q']);
      const parsed = parseRegex(pattern.toWellFormed(), flags);
      if (!parsed) throw invalid;
      // The length of the text chooses the engine.
      new XPathRegex(parsed, flags, () => {}).replace('abc Éé😀\n'.repeat(random.pick([1, 100])), '$1', () => {});
    },
    isClean: (error) => error === invalid || error instanceof QueryError,
  });
});

test('a damaged model is compiled or refused at a line', FUZZ_OPTIONS, () => {
  const models = new Models({});
  const withoutComments = (name) => readFileSync(`models/${name}`, 'utf8').replace(/^\s*#.*\n/gm, '');
  return fuzz({
    inputs: 60,
    mutate: textMutator(readdirSync('models').map(withoutComments)),
    run: (text) => models.check({ text, file: 'f' }),
    isClean: (error) =>
      error instanceof ModelError &&
      error.diagnostics.every(({ severity, line }) => line >= 1 || severity === 'warning'),
  });
});
