// A plug-in with all four abilities. docs/plugins.md shows how to run it.
import {
  doubleLiteral,
  literal,
  namedNode,
  nodeSchema,
  numberOf,
  quad,
  QueryError,
  rewritePattern,
  RowsBuilder,
  sortUnique,
} from 'trimaran/plugin';

const WORDS = 'http://example.org/words#';
const LABEL = namedNode('http://www.w3.org/2000/01/rdf-schema#label');

/** The same for all anagrams of a text. */
const lettersOf = (text) => (text.toLowerCase().match(/\p{Letter}/gu) ?? []).sort().join('');

/** A row is the letters and then the whole quad, so that each quad comes and goes by itself. */
const LAYOUT = { text: 'key', keyColumns: 4 };
const treeOf = (section) => section.tree('letters', LAYOUT);

async function indexRows(quads, dictionary) {
  const objects = await dictionary.termsOf(quads.columns[2]);
  const rows = new RowsBuilder(LAYOUT);
  objects.forEach((object, row) => {
    const ids = quads.columns.map((column) => column[row]);
    if (object.termType === 'Literal') rows.push(ids, lettersOf(object.value));
  });
  return sortUnique(LAYOUT, rows.build());
}

/** Binds ?subject and ?text, once for each quad whose literal has the letters of `word`. */
function anagramOperator(index, word) {
  const prefix = { text: lettersOf(word), ids: [] };
  const tree = (snapshot) => treeOf(snapshot.section(index.sectionName));
  return {
    label: `anagrams of ${JSON.stringify(word)}`,
    variables: ['subject', 'text'],
    alwaysBound: ['subject', 'text'],
    estimateRows: ({ snapshot }) => tree(snapshot).count(prefix),
    async *run({ snapshot }) {
      for await (const { size, columns } of tree(snapshot).scan(prefix)) {
        yield { size, columns: new Map(Object.entries({ subject: columns[0], text: columns[2] })) };
      }
    },
  };
}

const anagramKind = {
  type: `${WORDS}anagramNode`,
  schema: nodeSchema('An index of literals by their letters.', {}),
  define: () => ({ settings: {}, contents: { version: 1 } }),

  async apply(_index, section, { removed, added, snapshot: { dictionary } }) {
    const change = { remove: await indexRows(removed, dictionary), insert: await indexRows(added, dictionary) };
    return section.withTrees({ letters: await treeOf(section).change(change) });
  },

  countEntries: (_index, section) => treeOf(section).size,

  // Claims SERVICE words:anagrams { [] words:of "listen" }
  extension: ({ all: [index] }) => ({
    rewrite: (pattern) =>
      rewritePattern(pattern, (part) => {
        if (part.kind !== 'service' || part.name.value !== `${WORDS}anagrams`) return part;
        const word = part.input.triples?.find(({ predicate }) => predicate.value === `${WORDS}of`)?.object;
        if (word?.termType !== 'Literal') throw new QueryError('words:anagrams needs [] words:of "a word"');
        if (!index) throw new QueryError('the model has no words:anagramNode');
        return { kind: 'custom', operator: anagramOperator(index, word.value) };
      }),
  }),
};

function median() {
  const numbers = [];
  return {
    add: (term) => numbers.push(numberOf(term)),
    result() {
      if (numbers.length === 0 || numbers.includes(undefined)) return undefined;
      numbers.sort((left, right) => left - right);
      const middle = (numbers.length - 1) / 2;
      return doubleLiteral((numbers[Math.floor(middle)] + numbers[Math.ceil(middle)]) / 2);
    },
  };
}

/** One word a line. Each becomes a resource with that label. */
const wordList = {
  name: 'words',
  mediaTypes: ['text/x-word-list'],
  extensions: ['words'],
  async *parse(chunks) {
    let text = '';
    for await (const chunk of chunks) text += chunk;
    for (const [position, word] of text.split(/\r?\n/).entries()) {
      if (/\s/.test(word)) throw Object.assign(new Error('expected one word'), { line: position + 1 });
      if (word) yield quad(namedNode(WORDS + encodeURIComponent(word)), LABEL, literal(word));
    }
  },
};

/** @type {import('trimaran/plugin').Plugin} */
export default {
  name: 'words',
  kinds: [anagramKind],
  functions: { [`${WORDS}letters`]: (term) => term && literal(lettersOf(term.value)) },
  aggregates: { [`${WORDS}median`]: median },
  parsers: [wordList],
};
