import { compileModel } from '../../src/model/compile-model.js';
import { schemaFaults } from '../../src/model/compiler/schema-faults.js';
import { ModelError } from '../../src/model/model-error.js';
import {
  BOOLEAN,
  integer,
  IRI,
  many,
  nodeSchema,
  oneOfStrings,
  optional,
  PAIR,
  STRING,
} from '../../src/model/node-schema.js';
import { MDLC, SEARCH } from '../../src/model/vocabulary.js';

export const EX = 'http://example.org/';

/** A kind as a plug-in would add it, with a property of each sort. Compiling asks no more of a kind than this. */
export const sampleKind = {
  type: `${EX}index`,
  schema: nodeSchema('An index for tests.', {
    [SEARCH.indexid]: optional(IRI, 'Its id.'),
    [MDLC.dirLocation]: optional(STRING, 'Its directory.'),
    [`${EX}query`]: optional(STRING, 'Its reindex query.'),
    [`${EX}size`]: optional(integer(1), 'A size.'),
    [`${EX}flag`]: optional(BOOLEAN, 'A flag.'),
    [`${EX}mode`]: optional(oneOfStrings(['fast', 'small']), 'A mode.'),
    [`${EX}word`]: many(STRING, 'Words.'),
    [`${EX}param`]: many(PAIR, 'Parameters.'),
  }),
  define(properties, context) {
    const query = properties.string(`${EX}query`);
    return {
      id: properties.iri(SEARCH.indexid),
      directory: properties.string(MDLC.dirLocation),
      settings: {
        size: properties.integer(`${EX}size`),
        flag: properties.boolean(`${EX}flag`),
        words: properties.strings(`${EX}word`),
        params: properties.pairs(`${EX}param`),
        isFiltered: context.isFiltered,
      },
      contents: properties.strings(`${EX}word`),
      reindexQuery: query && context.query(`${EX}query`, query, ['s', 'p', 'o']),
    };
  },
};

/** The text starts on line 2, after a declaration of `ex:`. */
export function compile(text, location = '/data') {
  return compileModel(
    { text: `@prefix ex: <${EX}> .\n${text}`, file: 'm.ttl' },
    { kinds: [sampleKind], location, schemaFaults },
  );
}

export function errorOf(text) {
  try {
    compile(text);
  } catch (error) {
    if (error instanceof ModelError) return error;
    throw error;
  }
  throw new Error('The model compiled');
}

export const index = (properties = '') => `[ mdlc:type ex:index ; ${properties} ]`;
export const filtered = (filter, node = index()) =>
  `[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${filter} ; mdlc:paramLink ${node} ]`;
export const linked = (...nodes) => `[ mdlc:type mdlc:linkedSailNode ; mdlc:node ${nodes.join(', ')} ]`;
export const predicates = (list, more = '') =>
  `[ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate ${list} ; ${more} ]`;
export const main = (node) => `mdlc:main mdlc:node ${node} .`;
