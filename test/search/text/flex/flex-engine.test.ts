import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Deadline } from '../../../../src/base/deadline.js';
import { CancelledError, QueryError } from '../../../../src/base/errors.js';
import { compileModel } from '../../../../src/model/compile-model.js';
import { schemaFaults } from '../../../../src/model/compiler/schema-faults.js';
import { DEFAULT_GRAPH, literal, namedNode, quad } from '../../../../src/rdf/terms.js';
import { LabelMemory } from '../../../../src/search/text/flex/label-memory.js';
import { parseLucene } from '../../../../src/search/text/query/parse-lucene.js';
import { textNodeKind } from '../../../../src/search/text/text-node-kind.js';
import { Store } from '../../../../src/store/store.js';
import { TEST_STORES } from '../../../support/backends.js';
import { rounds, seededRandom } from '../../../support/random.js';
import { openRepository, rowsOf, testOnEveryStore, update, withPrefixes } from '../../../support/repository.js';
import { linesOf, textModel } from '../helpers.js';

const model = textModel('mdlc:engine mdlc:flexSearchEngine');
const TAXES = `
  :income :name "Einkommensteuer" . :trade :name "Ökosteuer" . :law :name "Steuerrecht" . :duty :name "Zoll" .
  :direct :name "Direkte Steuer" . :tax :name "Steuer" ; :note "Abgabe an den Staat" .`;

const search = (text, more = '') => `SELECT * { ?s search:matches [ search:query ${JSON.stringify(text)} ; ${more} ] }`;

async function ranked(repository, text, more = '') {
  const rows = await rowsOf(repository, `${search(text, `search:score ?score ; ${more}`)} ORDER BY DESC(?score)`);
  return rows.map(({ s }) => s);
}

testOnEveryStore(
  'the FlexSearch engine matches inside words and follows writes',
  { model, data: ':a :name "Einkommensteuer" . :b :name "Zoll" .' },
  async (repository) => {
    expect(await linesOf(repository, search('steuer'))).toEqual([':a']);
    await update(repository, 'DELETE WHERE { :a ?p ?o } ; INSERT DATA { :c :name "Steuerrecht" }');
    expect(await linesOf(repository, search('steuer'))).toEqual([':c']);
    await repository.reindex();
    expect(await linesOf(repository, search('steuer'))).toEqual([':c']);
  },
);

test('a whole word ranks over a prefix, a prefix over an infix, and a short label over a long one', async () => {
  const repository = await openRepository({ model, data: TAXES });
  expect(await ranked(repository, 'steuer')).toEqual([':tax', ':direct', ':law', ':trade', ':income']);
});

test('snippets mark the word that has the match, and name its property', async () => {
  const repository = await openRepository({ model, data: TAXES });
  expect(await linesOf(repository, search('gabe', 'search:snippet ?text ; search:property ?p'))).toEqual([
    ':tax :note "<B>Abgabe</B> an den Staat"',
  ]);
});

test('an identity field names a document, as on the built-in engine', async () => {
  const repository = await openRepository({ model, data: TAXES });
  expect(await linesOf(repository, search('steuer AND uri:"http://example.org/law"'))).toEqual([':law']);
});

test('the words of a phrase must stand in a row', async () => {
  const repository = await openRepository({ model, data: `${TAXES} :other :name "Steuer, direkte" .` });
  expect(await linesOf(repository, search('"rekte steu"', 'search:snippet ?text'))).toEqual([
    ':direct "<B>Direkte</B> <B>Steuer</B>"',
  ]);
});

describe.each(['standard', 'folding', 'de', 'auto', 'phonetic'])('with the analyzer %s', (analyzer) => {
  const setup = {
    model: textModel(`mdlc:engine mdlc:flexSearchEngine ; mdlc:analyzer "${analyzer}"`),
    data: `:equal :name "Steuer auf Wein"@de . :apart :name "Steuer"@de, "auf"@de, "Wein"@de .
      :inside :name "Einkommensteuer"@de . :japanese :name "所得税法"@ja .`,
  };

  test.each(['plain', 'typeahead'])('%s text ranks an equal literal first, and is never refused', async (syntax) => {
    const repository = await openRepository(setup);
    const find = (text) => ranked(repository, text, `search:syntax "${syntax}"`);
    expect((await find('Steuer auf Wein')).slice(0, 2)).toEqual([':equal', ':apart']);
    expect(await find('kommenst')).toEqual([':inside']);
    expect(await find('所得税')).toEqual([':japanese']);
    expect(await find('"[~ /(')).toEqual([]);
  });
});

test('a language analyzer adds stems, which are marked too and go with their literal', async () => {
  const stemming = textModel('mdlc:engine mdlc:flexSearchEngine ; mdlc:analyzer "de"');
  const repository = await openRepository({ model: stemming, data: ':duty :name "Hoher Zoll"@de .' });
  expect(await linesOf(repository, search('Zölle', 'search:snippet ?text'))).toEqual([':duty "Hoher <B>Zoll</B>"']);
  await update(repository, 'DELETE WHERE { :duty ?p ?o }');
  expect((await repository.status()).indexes).toMatchObject([{ entries: 0, bytes: 0 }]);
});

test.each([
  ['?s pf:textMatch "steuer AND abgabe"', []],
  ['?s pf:textMatch "direkt AND steuer"', [':direct']],
  ['?s pf:textMatch "steuer staat -recht -öko -direkt -kommen"', [':dog', ':tax', ':tax']],
  ['?s pf:textMatch ("steuer" 2)', [':direct', ':tax']],
  ['?s pf:textMatch ("steuer" 2.0)', [':direct', ':law', ':tax']],
  [':income pf:textMatch ("steuer" 1)', ['']],
  ['?s text:query (:note "steuer gabe")', [':tax']],
  ['?s text:query ("steuer" 1 "lang:de")', [':dog']],
  ['GRAPH ?g { ?s text:query ("steuer" 1) }', [':old :salt']],
  ['{ SELECT ?o { (?s ?score ?o) text:query ("kommen" "highlight:") } }', ['"↦Einkommensteuer↤"']],
])('a document is one statement in %s', async (where, expected) => {
  const data = `${TAXES} :dog :name "Hundesteuer"@de . :old { :salt :name "Salzsteuer" }`;
  expect(await linesOf(await openRepository({ model, data }), `SELECT * { ${where} }`)).toEqual(expected);
});

test("QLever's forms keep their own rule of whole words", async () => {
  const repository = await openRepository({ model, data: TAXES });
  const text = `SELECT ?t { SERVICE textSearch: { ?t textSearch:contains [ textSearch:word "steuer" ] } }`;
  expect(await linesOf(repository, text)).toEqual(['"Direkte Steuer"', '"Steuer"']);
});

test.each([
  ['"direkte steuer"~2', 'phrases with slop'],
  ['steuer~1', 'fuzzy terms'],
  ['st?uer', 'wildcards'],
  ['+absent -/st.uer/', 'regular expressions'],
  ['[a TO b]', 'ranges'],
])('%s is refused by name', async (text, name) => {
  const answer = linesOf(await openRepository({ model, data: TAXES }), search(text));
  await expect(answer).rejects.toThrow(QueryError);
  await expect(answer).rejects.toThrow(new RegExp(`mdlc:flexSearchEngine cannot search for .*${name}`));
});

test('an update finds its own changes, and one that fails leaves no trace', async () => {
  const repository = await openRepository({ model, data: TAXES });
  const tagging = (name) => `INSERT DATA { :new :name "${name}" } ;
    INSERT { ?s :is :found } WHERE { ?s search:matches [ search:query "hund" ] }`;
  await expect(update(repository, `${tagging('Hundesteuer')} ; LOAD <urn:nothing>`)).rejects.toThrow('urn:nothing');
  await update(repository, tagging('Katzenzoll'));
  expect(await linesOf(repository, 'SELECT ?s { ?s :is :found }')).toEqual([]);
  await update(repository, tagging('Windhund'));
  expect(await linesOf(repository, 'SELECT ?s { ?s :is :found }')).toEqual([':new']);
});

test('the memory of a dropped index is freed', async () => {
  const repository = await openRepository({ model, data: TAXES });
  const lookUp = LabelMemory.prototype.lookUp;
  let memory;
  LabelMemory.prototype.lookUp = function (...args) {
    memory = new WeakRef(this);
    return lookUp.apply(this, args);
  };
  onTestFinished(() => void (LabelMemory.prototype.lookUp = lookUp));
  await ranked(repository, 'steuer');

  await repository.setModel({ text: withPrefixes(textModel()) });
  expect(await linesOf(repository, search('steuer'))).toEqual([':direct', ':tax']);
  setFlagsFromString('--expose-gc');
  await vi.waitFor(() => {
    runInNewContext('gc')();
    expect(memory.deref()).toBeUndefined();
  });
});

function openStore({ backend, options }) {
  const [{ settings }] = compileModel({ text: model }, { kinds: [textNodeKind], schemaFaults }).indexes;
  const follower = async (_, after, changes, deadline) => {
    const change = { ...changes, snapshot: after, deadline };
    return after.withSection('text', await settings.engine.apply(settings, after.section('text'), change));
  };
  const store = new Store(backend(), { ...options, follower });
  onTestFinished(() => store.close());

  const find = async (snapshot, text, deadline = new Deadline()) => {
    const searcher = settings.engine.open(settings, snapshot.section('text'), { snapshot, deadline });
    const hits = await searcher.search(parseLucene(text, settings.analyzer), { limit: Infinity });
    const [subjects, graphs] = await Promise.all(
      [hits.subjects, hits.graphs].map((ids) => snapshot.dictionary.termsOf(ids)),
    );
    return subjects.map((subject, row) => `${subject.value} ${graphs[row]?.value ?? ''}`).sort();
  };
  return { store, find };
}

function naiveFind(quads, clauses) {
  const documents = new Map();
  for (const statement of quads) {
    const name = `${statement.subject.value} ${statement.graph.value}`;
    documents.set(name, [...(documents.get(name) ?? []), statement]);
  }
  const matches = ([, statements]) => {
    const has = ({ field, piece }) =>
      statements.some(({ predicate, object }) => (!field || predicate.value === field) && object.value.includes(piece));
    const [required, optional, prohibited] = ['+', '', '-'].map((wanted) =>
      clauses.filter(({ sign }) => sign === wanted),
    );
    return (required.length > 0 ? required.every(has) : optional.some(has)) && !prohibited.some(has);
  };
  return [...documents]
    .filter(matches)
    .map(([name]) => name)
    .sort();
}

describe.each(TEST_STORES)('on $name', (storeKind) => {
  test('old and new snapshots, searched at once, agree with a substring matcher', async () => {
    const random = seededRandom(1);
    const { store, find } = openStore(storeKind);
    const word = (longest) =>
      random.list(1 + random.below(longest), () => random.pick(['a', 'a', 'b', 'ü', '𐐨'])).join('');
    const text = () => literal(random.list(random.chance(0.05) ? 60 : random.below(4), () => word(9)).join(' '));
    const shared = random.list(10, text);
    const randomQuad = () =>
      quad(
        namedNode(`s${random.below(60)}`),
        namedNode(random.pick('pq')),
        random.chance(0.3) ? random.pick(shared) : text(),
        random.pick([DEFAULT_GRAPH, namedNode('g')]),
      );
    const clause = () => ({
      sign: random.pick(['', '', '+', '-']),
      field: random.pick(['', '', 'p']),
      piece: word(6),
    });
    const written = ({ sign, field, piece }) => `${sign}${field && `${field}:`}${piece}${random.pick(['', '*', '^2'])}`;
    const check = async ({ snapshot, quads }) => {
      const clauses = random.list(1 + random.below(3), clause);
      const queryText = clauses.map(written).join(' ');
      expect(await find(snapshot, queryText), queryText).toEqual(naiveFind(quads, clauses));
    };

    const versions = [];
    let quads = [];
    const writeAndCheck = async ([removedShare, ...later]) => {
      const removed = quads.filter(() => random.chance(removedShare));
      const added = random.list(removedShare === 1 ? 0 : 1 + random.below(120), randomQuad);
      await store.write(async (transaction) => {
        await transaction.removeQuads(removed);
        await transaction.insertQuads([added]);
      });
      quads = [...quads.filter((kept) => !removed.some((gone) => gone.equals(kept))), ...added];
      // Reading within the read keeps every earlier snapshot open.
      await store.read(async (snapshot) => {
        versions.push({ snapshot, quads });
        await Promise.all(
          random.list(rounds(8), () => check(random.chance(0.5) ? versions.at(-1) : random.pick(versions))),
        );
        if (later.length > 0) await writeAndCheck(later);
        versions.pop();
      });
    };
    for (const shares of [[0, 0.1, 0.5], [0.05], [0.9, 0, 1, 0]]) await writeAndCheck(shares);
  });

  test('a search that is cancelled while memory fills does not spoil the next', async () => {
    const { store, find } = openStore(storeKind);
    const quads = Array.from({ length: 600 }, (_, n) => quad(namedNode(`s${n}`), namedNode('p'), literal(`label${n}`)));
    await store.write((transaction) => transaction.insertQuads([quads]));
    await store.read(async (snapshot) => {
      for (const allowed of [1, 200]) {
        let polls = 0;
        const signal = {
          get aborted() {
            return ++polls > allowed;
          },
        };
        await expect(find(snapshot, 'bel', new Deadline({ signal }))).rejects.toThrow(CancelledError);
      }
      expect(await find(snapshot, 'bel')).toHaveLength(600);
    });
  });
});
