/** Answers that users have reported other SPARQL engines to get wrong. */
import { expect } from 'vitest';
import { QueryError } from '../../src/base/errors.js';
import { rowsOf, sortedRowsOf, testOnEveryStore, update } from '../support/repository.js';

/** The rows of `sorted` are listed by their text, and those of `ordered` as the query orders them. */
const CASES = [
  {
    name: 'stored numbers keep their form and datatype',
    data: ':crate :count "007"^^xsd:integer ; :shelf "12"^^xsd:short ; :price 4.50 ; :mass "1.250e1"^^xsd:double .',
    steps: [
      {
        query: 'SELECT ?p ?o { :crate ?p ?o }',
        sorted: [
          { p: ':count', o: '007' },
          { p: ':mass', o: '1.250e1' },
          { p: ':price', o: '4.50' },
          { p: ':shelf', o: '"12"^^xsd:short' },
        ],
      },
      { query: 'SELECT (DATATYPE(?o) AS ?type) { :crate :shelf ?o }', sorted: [{ type: 'xsd:short' }] },
      { query: 'SELECT (STR(?o) AS ?text) { :crate :price ?o }', sorted: [{ text: '"4.50"' }] },
      { query: 'SELECT ?p { :crate ?p ?o FILTER(?o = 7) }', sorted: [{ p: ':count' }] },
    ],
  },
  {
    name: 'integers stay exact past 2^53',
    data: ':a :serial 9007199254740992 . :b :serial 9007199254740993 .',
    steps: [
      { query: 'SELECT ?s { ?s :serial ?n FILTER(?n > 9007199254740992) }', sorted: [{ s: ':b' }] },
      { query: 'SELECT (?n + 2 AS ?next) { :b :serial ?n }', sorted: [{ next: '9007199254740995' }] },
      { query: 'SELECT ?s { ?s :serial ?n } ORDER BY DESC(?n)', ordered: [{ s: ':b' }, { s: ':a' }] },
    ],
  },
  {
    name: 'decimal sums are exact',
    data: ':tea :cost 0.1 . :bun :cost 0.2 .',
    steps: [
      {
        query: 'SELECT (SUM(?c) = 0.3 AS ?exact) (DATATYPE(SUM(?c)) AS ?type) { ?item :cost ?c }',
        sorted: [{ exact: 'true', type: 'xsd:decimal' }],
      },
      { query: 'SELECT (?c * 3 = 0.3 AS ?exact) { :tea :cost ?c }', sorted: [{ exact: 'true' }] },
      {
        query: 'SELECT (7 / 2 = 3.5 AS ?half) (DATATYPE(7 / 2) AS ?type) {}',
        sorted: [{ half: 'true', type: 'xsd:decimal' }],
      },
    ],
  },
  {
    name: 'aggregates over no rows give one row, unless grouped',
    data: ':shop :name "Corner shop" .',
    steps: [
      {
        query:
          'SELECT (COUNT(*) AS ?rows) (SUM(?v) AS ?sum) (AVG(?v) AS ?avg) (MAX(?v) AS ?max) (GROUP_CONCAT(?v) AS ?list) { ?sale :amount ?v }',
        sorted: [{ rows: '0', sum: '0', avg: '0', list: '""' }],
      },
      { query: 'SELECT ?sale (COUNT(*) AS ?rows) { ?sale :amount ?v } GROUP BY ?sale', sorted: [] },
      {
        query:
          'SELECT ?shop (COUNT(?sale) AS ?sales) { ?shop :name ?name OPTIONAL { ?sale :at ?shop } } GROUP BY ?shop',
        sorted: [{ shop: ':shop', sales: '0' }],
      },
    ],
  },
  {
    name: 'a filter in OPTIONAL sees the left side',
    data: ':parcel1 :kg 2 . :parcel2 :kg 30 . :freight :fee 15 .',
    steps: [
      {
        query: 'SELECT ?p ?fee { ?p :kg ?kg OPTIONAL { :freight :fee ?fee FILTER(?kg > 20) } }',
        sorted: [{ p: ':parcel1' }, { p: ':parcel2', fee: '15' }],
      },
    ],
  },
  {
    name: 'a nested OPTIONAL is evaluated inside out',
    data: ':door :colour "red" . :wall :height 3 . :roof :colour "grey" .',
    steps: [
      {
        query: 'SELECT ?c ?h { :door :colour ?c OPTIONAL { :wall :height ?h OPTIONAL { :roof :colour ?c } } }',
        sorted: [{ c: '"red"' }],
      },
    ],
  },
  {
    name: 'MINUS needs a shared variable that is bound',
    data: ':oak a :Tree ; :pest :moth . :elm a :Tree . :moth a :Banned .',
    steps: [
      { query: 'SELECT ?t { ?t a :Tree OPTIONAL { ?t :pest ?p } MINUS { ?p a :Banned } }', sorted: [{ t: ':elm' }] },
      { query: 'SELECT ?t { ?t a :Tree MINUS { ?other a :Banned } }', sorted: [{ t: ':elm' }, { t: ':oak' }] },
      { query: 'SELECT ?t { ?t a :Tree FILTER NOT EXISTS { ?other a :Banned } }', sorted: [] },
    ],
  },
  {
    name: 'a filter in NOT EXISTS sees the outer row',
    data: ':bid1 :lot :vase ; :offer 40 . :bid2 :lot :vase ; :offer 55 . :bid3 :lot :clock ; :offer 10 .',
    steps: [
      {
        query:
          'SELECT ?bid { ?bid :lot ?lot ; :offer ?mine FILTER NOT EXISTS { ?rival :lot ?lot ; :offer ?theirs FILTER(?theirs > ?mine) } }',
        sorted: [{ bid: ':bid2' }, { bid: ':bid3' }],
      },
    ],
  },
  {
    name: 'UNDEF in VALUES hides no rows',
    data: ':kite :colour :blue . :ball :colour :green . :drum :colour :black .',
    steps: [
      {
        query: 'SELECT ?toy { ?toy :colour ?c FILTER(?c != :black) VALUES ?c { UNDEF } }',
        sorted: [{ toy: ':ball' }, { toy: ':kite' }],
      },
      {
        query: 'SELECT ?toy { VALUES (?toy ?c) { (:kite UNDEF) (UNDEF :blue) (:ball :black) } ?toy :colour ?c }',
        sorted: [{ toy: ':kite' }, { toy: ':kite' }],
      },
    ],
  },
  {
    name: 'BIND in a branch of a union cannot see outside it',
    data: ':lamp :watts 60 .',
    steps: [
      {
        query: 'SELECT ?w ?copy ?tag { :lamp :watts ?w { BIND(?w AS ?copy) } UNION { BIND("spare" AS ?tag) } }',
        sorted: [{ w: '60' }, { w: '60', tag: '"spare"' }],
      },
    ],
  },
  {
    name: 'a path of no steps matches a constant, but a variable only in the graph',
    data: ':brook :flowsInto :river . :river :name "Long River" .',
    steps: [
      { query: 'SELECT ?x { :puddle :flowsInto* ?x }', sorted: [{ x: ':puddle' }] },
      {
        query: 'SELECT ?from ?to { VALUES ?from { :puddle :brook } ?from :flowsInto* ?to }',
        sorted: [
          { from: ':brook', to: ':brook' },
          { from: ':brook', to: ':river' },
        ],
      },
      { query: 'SELECT ?x { ?x :unused? ?x }', sorted: [{ x: '"Long River"' }, { x: ':brook' }, { x: ':river' }] },
    ],
  },
  {
    name: 'negated property sets follow each direction by itself',
    data: ':mill :owns :field ; :borders :wood . :farm :supplies :mill . :bank :owns :mill .',
    steps: [
      { query: 'SELECT ?x { ?x !:owns :mill }', sorted: [{ x: ':farm' }] },
      { query: 'SELECT ?x { :mill !^:supplies ?x }', sorted: [{ x: ':bank' }] },
      { query: 'SELECT ?x { :mill !(:owns|^:owns) ?x }', sorted: [{ x: ':farm' }, { x: ':wood' }] },
    ],
  },
  {
    name: 'string functions count code points',
    data: ':sign :text "𠮷野🍜屋"@ja .',
    steps: [
      {
        query:
          'SELECT (STRLEN(?t) AS ?length) (SUBSTR(?t, 2, 2) AS ?middle) (SUBSTR(?t, 4) AS ?last) { :sign :text ?t }',
        sorted: [{ length: '4', middle: '"野🍜"@ja', last: '"屋"@ja' }],
      },
      { query: 'SELECT ?s { ?s :text ?t FILTER REGEX(?t, "^.{4}$") }', sorted: [{ s: ':sign' }] },
    ],
  },
  {
    name: 'REPLACE follows the escapes of XPath',
    data: ':ticket :label "fare 12"@en .',
    steps: [
      {
        query: String.raw`SELECT (REPLACE(?t, "([0-9]+)", "\\$$1") AS ?out) { :ticket :label ?t }`,
        sorted: [{ out: '"fare $12"@en' }],
      },
      {
        query: 'SELECT (REPLACE(?t, "[0-9]+", "[$0]") AS ?out) { :ticket :label ?t }',
        sorted: [{ out: '"fare [12]"@en' }],
      },
      { query: 'SELECT ?s ?out { ?s :label ?t BIND(REPLACE(?t, "z*", "-") AS ?out) }', sorted: [{ s: ':ticket' }] },
    ],
  },
  {
    name: 'dateTimes compare as instants and keep their zones',
    data: `
      :ferry :leaves "2031-03-01T01:30:00+09:00"^^xsd:dateTime .
      :train :leaves "2031-02-28T20:00:00Z"^^xsd:dateTime .
      :coach :leaves "2031-02-28T18:00:00-05:00"^^xsd:dateTime .`,
    steps: [
      {
        query: 'SELECT ?s { ?s :leaves ?t } ORDER BY ?t',
        ordered: [{ s: ':ferry' }, { s: ':train' }, { s: ':coach' }],
      },
      {
        query:
          'SELECT ?t (MONTH(?t) AS ?month) (TZ(?t) AS ?zone) { ?s :leaves ?t FILTER(?t = "2031-02-28T16:30:00Z"^^xsd:dateTime) }',
        sorted: [{ t: '"2031-03-01T01:30:00+09:00"^^xsd:dateTime', month: '3', zone: '"+09:00"' }],
      },
      { query: 'SELECT ?s { ?s :leaves "2031-02-28T18:00:00-05:00"^^xsd:dateTime }', sorted: [{ s: ':coach' }] },
    ],
  },
  {
    name: 'ORDER BY sorts across kinds of term',
    data: ':a a :Box ; :holds 10 . :b a :Box ; :holds :key . :c a :Box . :d a :Box ; :holds 9.5 . :e a :Box ; :holds -2 .',
    steps: [
      {
        query: 'SELECT ?box { ?box a :Box OPTIONAL { ?box :holds ?v } } ORDER BY ?v',
        ordered: [{ box: ':c' }, { box: ':b' }, { box: ':e' }, { box: ':d' }, { box: ':a' }],
      },
      {
        query: 'SELECT ?box { ?box a :Box OPTIONAL { ?box :holds ?v } } ORDER BY DESC(?v) LIMIT 2 OFFSET 2',
        ordered: [{ box: ':e' }, { box: ':b' }],
      },
    ],
  },
  {
    name: 'a minus sign needs no spaces',
    data: ':tank :litres 20 .',
    steps: [
      {
        query: 'SELECT (?v-1 AS ?a) (?v-4-3 AS ?b) (?v -2*3 AS ?c) (-(?v+1) AS ?d) { :tank :litres ?v }',
        sorted: [{ a: '19', b: '13', c: '14', d: '-21' }],
      },
      { refused: 'SELECT (?v - AS ?a) { :tank :litres ?v }' },
    ],
  },
  {
    name: 'Turtle loads as editors save it',
    data: 'PREFIX : <http://example.org/>\r\n@prefix lib.v2: <http://example.org/lib/> .\r\n:atlas a# a comment touching the keyword\r\n  lib.v2:Book ;;\r\n  :pages 320.\r\n:atlas :blurb """Called \\"essential\\"""" ; .\r\n# no newline after this comment',
    steps: [
      {
        query: 'SELECT ?p ?o { :atlas ?p ?o }',
        sorted: [
          { p: ':blurb', o: '"Called \\"essential\\""' },
          { p: ':pages', o: '320' },
          { p: 'rdf:type', o: ':lib/Book' },
        ],
      },
    ],
  },
  {
    name: 'updates stay in their graph',
    data: ':pear :stock 1 .',
    steps: [
      { update: 'INSERT DATA { GRAPH :north { :plum :stock 5 } GRAPH :south { :plum :stock 5 } }' },
      { query: 'SELECT ?s { ?s :stock ?n }', sorted: [{ s: ':pear' }] },
      { update: 'DELETE { ?s :stock ?n } WHERE { GRAPH :north { ?s :stock ?n } }' },
      { query: 'SELECT ?g { GRAPH ?g { :plum :stock 5 } }', sorted: [{ g: ':north' }, { g: ':south' }] },
      { update: 'WITH :north DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }' },
      {
        query: 'SELECT ?g ?s { { GRAPH ?g { ?s :stock ?n } } UNION { ?s :stock ?n } }',
        sorted: [{ s: ':pear' }, { g: ':south', s: ':plum' }],
      },
    ],
  },
  {
    name: 'FROM and FROM NAMED replace the whole dataset',
    data: `
      :note0 :says "loose" .
      :drafts { :note1 :says "draft" }
      :final { :note2 :says "final" }`,
    steps: [
      { query: 'SELECT ?s FROM NAMED :drafts { ?s :says ?o }', sorted: [] },
      { query: 'SELECT ?s FROM :drafts { GRAPH ?g { ?s :says ?o } }', sorted: [] },
      { query: 'SELECT ?s FROM NAMED :drafts { GRAPH :final { ?s :says ?o } }', sorted: [] },
      { query: 'SELECT ?s FROM :drafts FROM :final { ?s :says ?o }', sorted: [{ s: ':note1' }, { s: ':note2' }] },
    ],
  },
];

for (const { name, data, steps } of CASES) {
  testOnEveryStore(name, { data }, async (repository) => {
    for (const step of steps) {
      if (step.update) await update(repository, step.update);
      else if (step.refused) await expect(rowsOf(repository, step.refused)).rejects.toThrow(QueryError);
      else if (step.ordered) expect(await rowsOf(repository, step.query), step.query).toEqual(step.ordered);
      else expect(await sortedRowsOf(repository, step.query), step.query).toEqual(step.sorted);
    }
  });
}
