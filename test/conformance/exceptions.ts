/** Every test that is not simply run and compared term by term. */
import { existsSync } from 'node:fs';

const STRINGS_ARE_ONE_TYPE = 'since RDF 1.1, "a" and "a"^^xsd:string are the same term';

/** Tests that contradict a later standard. They are run, and must fail. */
export const CONTRADICTED = new Map([['sparql10/sort#dawg-sort-11', STRINGS_ARE_ONE_TYPE]]);

const WHOLE_DECIMAL = 'expects a whole decimal as "1", where functions#coalesce01 and #plus-1 expect the form "1.0"';
const DOUBLE_TOTAL = 'expects a double without an exponent, where #agg-sum-02 and #agg-avg-02 expect one';
const MIXED_FORMS = 'expects several spellings of one computed value';
const RESPELLED = 'expects a number of its data in another spelling, which is another term';

/**
 * SPARQL defines the value and the type of a computed number, but not its spelling, and these tests disagree with
 * others or with their own data about it. The numbers in the named variables must have the same datatype and value.
 * Everything else is compared term by term, and a test that needs no such leave fails for being listed.
 */
export const NUMBERS_BY_VALUE = new Map([
  ['sparql10/expr-ops#add-numbers-cast', { variables: ['result'], reason: WHOLE_DECIMAL }],
  ['sparql10/expr-ops#subtract-numbers-cast', { variables: ['result'], reason: WHOLE_DECIMAL }],
  ['sparql10/expr-ops#multiply-numbers-cast', { variables: ['result'], reason: WHOLE_DECIMAL }],
  ['sparql10/expr-ops#divide-numbers-cast', { variables: ['result'], reason: WHOLE_DECIMAL }],
  ['sparql10/expr-ops#unplus-2', { variables: ['result'], reason: WHOLE_DECIMAL }],
  ['sparql10/expr-ops#unminus-2', { variables: ['result'], reason: WHOLE_DECIMAL }],
  ['sparql11/aggregates#agg-avg-distinct', { variables: ['avg'], reason: DOUBLE_TOTAL }],
  ['sparql11/aggregates#agg-sum-distinct', { variables: ['sum'], reason: DOUBLE_TOTAL }],
  ['sparql11/aggregates#agg-min-02', { variables: ['min'], reason: RESPELLED }],
  ['sparql11/cast#cast-decimal', { variables: ['decimal', 'v'], reason: `${MIXED_FORMS}, and ${RESPELLED}` }],
  ['sparql11/cast#cast-double', { variables: ['double'], reason: MIXED_FORMS }],
  ['sparql11/cast#cast-float', { variables: ['float'], reason: MIXED_FORMS }],
  ['sparql11/csv-tsv-res#tsv03', { variables: ['o'], reason: RESPELLED }],
]);

/** Entries that hold nothing to run. Each gives its reason only while that reason is true. */
export function reasonNotRunnable({ suite, type, entry }) {
  const action = entry.get('action');
  if (suite === 'sparql11/http-rdf-update' && !action && entry.get('approval').localName === 'Deprecated') {
    return 'prose only; the W3C has replaced it with sparql11/graph-store-protocol';
  }
  if (suite === 'sparql10/open-world' && !type && !existsSync(new URL(action.get('query').value))) {
    return 'a draft that no manifest includes, and whose query file is not in the suite';
  }
  return undefined;
}
