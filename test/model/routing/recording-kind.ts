import assert from 'node:assert';
import { IRI, nodeSchema, one, optional, STRING } from '../../../src/model/node-schema.js';
import { rewritePattern } from '../../../src/sparql/algebra/traverse.js';
import { sortUnique } from '../../../src/storage/rows/sort-rows.js';
import { QUAD_LAYOUT } from '../../../src/store/quads/quad-orders.js';
import { EX, rowsOf } from '../../support/repository.js';

/**
 * `[ mdlc:type :recorder ; :id IRI ; :query "…" ]` stores the very quads that are routed to it, and fails a write
 * that gives it one twice or takes one that it lacks. `onApply` is awaited before each change.
 */
export function recordingKind({ onApply, version = 1 } = {}) {
  const treeOf = (section) => section.tree('quads', QUAD_LAYOUT);

  async function contents(section, dictionary) {
    const rows = [];
    for await (const quads of treeOf(section).scan()) {
      const columns = await Promise.all(quads.columns.map((column) => dictionary.termsOf(column)));
      for (let row = 0; row < quads.size; row++) rows.push(columns.map((terms) => terms[row]));
    }
    return { kind: 'values', variables: ['s', 'p', 'o', 'g'], rows };
  }

  return {
    type: `${EX}recorder`,
    schema: nodeSchema('Records its quads.', {
      [`${EX}id`]: one(IRI, 'Its id.'),
      [`${EX}query`]: optional(STRING, 'A reindex query.'),
    }),
    define(properties, context) {
      const [id, text] = [properties.iri(`${EX}id`), properties.string(`${EX}query`)];
      const reindexQuery = text && context.query(`${EX}query`, `PREFIX : <${EX}> ${text}`, ['s', 'p', 'o']);
      return { id, settings: {}, contents: version, reindexQuery };
    },
    async apply(index, section, { removed, added }) {
      await onApply?.(index, { removed, added });
      const tree = treeOf(section);
      for (const quads of [removed, added])
        assert(sortUnique(QUAD_LAYOUT, quads) === quads, 'the quads are not sorted');
      assert(!(await tree.has(removed)).includes(0), 'a quad that it lacks is taken');
      assert(!(await tree.has(added)).includes(1), 'a quad is given twice');
      return section.withTrees({ quads: await tree.change({ remove: removed, insert: added }) });
    },
    countEntries: (_index, section) => treeOf(section).size,
    extension: (indexes) => ({
      async rewrite(pattern, { snapshot }) {
        let rewritten = pattern;
        for (const { id, sectionName } of indexes.all) {
          const isAsked = (part) => part.kind === 'service' && part.name.value === id;
          const values = await contents(snapshot.section(sectionName), snapshot.dictionary);
          rewritten = rewritePattern(rewritten, (part) => (isAsked(part) ? values : part));
        }
        return rewritten;
      },
    }),
  };
}

/** The quads in a recorder, as sorted lines such as `:a :name "Ann" :graph`. */
export async function recorded(repository, id = ':index') {
  const rows = await rowsOf(repository, `SELECT ?s ?p ?o ?g { SERVICE ${id} {} }`);
  return rows.map((row) => Object.values(row).join(' ')).sort();
}

export function recorder(id = ':index', query = undefined) {
  return `[ mdlc:type :recorder ; :id ${id} ${query ? `; :query ${JSON.stringify(query)}` : ''} ]`;
}
