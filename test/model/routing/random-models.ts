/** Random models and writes over a few terms. Each index comes with the rule for it, worked out naively. */
import { EX } from '../../support/repository.js';
import { EDGE_QUERIES } from './edge-queries.js';
import { recorder } from './recording-kind.js';
import { REINDEX_QUERIES } from './reindex-queries.js';
import { SHAPES } from './shapes.js';

const NODES = [':a', ':b', ':c', ':d'];
const TYPES = [':A', ':B', '"C"'];
const TEXTS = ['"x"', '"x"@en', '"y"@en', '"y"@fr', '"z"@en-gb'];
const OBJECTS = { ':kind': TYPES, ':link': NODES, ':name': TEXTS, ':note': TEXTS, ':shape': SHAPES };
const PREDICATES = Object.keys(OBJECTS);

const someOf = (random, choices) => [...new Set([random.pick(choices), random.pick(choices)])];

/** Each filter is its Turtle, and its meaning on a quad among all quads. */
function randomTest(random) {
  const [predicates, types] = [someOf(random, PREDICATES), someOf(random, TYPES)];
  const [language, untagged] = [random.pick(['en', 'fr']), random.chance(0.5)];
  const flag = untagged ? '; mdlc:acceptNoLanguageLiterals true' : '';
  return random.pick([
    {
      turtle: `mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate ${predicates.join(', ')}`,
      passes: ({ p }) => predicates.includes(p),
    },
    {
      turtle: `mdlc:type mdlc:languageFilter ; mdlc:languageFilterLang "${language}" ${flag}`,
      passes: ({ o }) => o.endsWith(`@${language}`) || (untagged && (o.endsWith('"') || SHAPES.includes(o))),
    },
    {
      turtle: `mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate :kind ; mdlc:typeFilterObject ${types.join(', ')}`,
      passes: hasTypeAmong(types),
    },
  ]);
}

export function randomFilter(random, depth = 2) {
  const operand = (probability) =>
    depth > 0 && random.chance(probability) ? randomFilter(random, depth - 1) : undefined;
  const [own, and, or] = [randomTest(random), operand(0.3), operand(0.5)];
  const parts = [own.turtle, and && `mdlc:paramFilterAnd ${and.turtle}`, or && `mdlc:paramFilterOr ${or.turtle}`];
  return {
    turtle: `[ ${parts.filter(Boolean).join(' ; ')} ]`,
    passes: (...args) => (own.passes(...args) && (and?.passes(...args) ?? true)) || (or?.passes(...args) ?? false),
  };
}

export function filtered(filter, node) {
  return `[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${filter} ; mdlc:paramLink ${node} ]`;
}

/** A node is its Turtle and its indexes. An index has an `id`, a `kind`, and `holds(quad, all)` or an `edgeQuery`. */
export function randomNode(random, id = ':i', depth = 3) {
  if (depth === 0 || (depth < 3 && random.chance(0.25))) return randomIndex(random, id);
  const children = (count) => random.list(count, (position) => randomNode(random, `${id}${position}`, depth - 1));
  switch (random.pick(['filter', 'linked', 'multi'])) {
    case 'filter':
      return below(randomFilter(random), children(1)[0]);
    case 'linked':
      return sideBySide(children(3));
    default:
      return multiFilter(children(2).map((node) => ({ node, types: someOf(random, TYPES) })));
  }
}

export function below(filter, node) {
  return { turtle: filtered(filter.turtle, node.turtle), indexes: narrowed(node.indexes, filter.passes) };
}

export function sideBySide(nodes, head = 'mdlc:type mdlc:linkedSailNode') {
  return {
    turtle: `[ ${head} ; mdlc:node ${nodes.map(({ turtle }) => turtle).join(', ')} ]`,
    indexes: nodes.flatMap(({ indexes }) => indexes),
  };
}

function multiFilter(branches) {
  const nodes = branches.map(({ node, types }) => ({
    turtle: `[ mdlc:typeFilterObject ${types.join(', ')} ; mdlc:node ${node.turtle} ]`,
    indexes: narrowed(node.indexes, hasTypeAmong(types)),
  }));
  return sideBySide(nodes, 'mdlc:type mdlc:multiFilterNode ; mdlc:typeFilterPredicate :kind');
}

function hasTypeAmong(types) {
  return ({ s, p }, all) =>
    p !== ':kind' && all.some((typing) => typing.s === s && typing.p === ':kind' && types.includes(typing.o));
}

function narrowed(indexes, passes) {
  return indexes.map((index) => ({ ...index, holds: (quad, all) => passes(quad, all) && index.holds(quad, all) }));
}

export function recorderNode(id, query) {
  return {
    turtle: recorder(id, query?.text),
    indexes: [{ id, kind: 'recorder', holds: query?.returns ?? (() => true) }],
  };
}

function randomIndex(random, id) {
  const query = random.chance(0.6) ? random.pick(REINDEX_QUERIES) : undefined;
  const path = random.chance(0.5) ? pathNode(id) : edgeQueryNode(id, random.pick(EDGE_QUERIES));
  return random.pick([recorderNode(id, query), textNode(id, query, random.pick(['en', undefined])), path]);
}

export function textNode(id, query, language) {
  const parts = [
    `mdlc:type mdlc:luceneNode ; search:indexid ${id}`,
    `mdlc:luceneParam [ mdlc:paramKey "wktFields" ; mdlc:paramValue "${EX}shape" ]`,
    query && `mdlc:luceneReindexQuery ${JSON.stringify(query.text)}`,
    language && `mdlc:luceneLang "${language}"`,
  ];
  const isAccepted = ({ o }) => (language ? o.endsWith(`@${language}`) : o.startsWith('"'));
  const holds = (quad, all) => isAccepted(quad) && (!query || query.returns(quad, all));
  return { turtle: `[ ${parts.filter(Boolean).join(' ; ')} ]`, indexes: [{ id, kind: 'text', holds }] };
}

function pathNode(id) {
  const turtle = `[ mdlc:type mdlc:pathSearchNode ; search:indexid ${id} ]`;
  return { turtle, indexes: [{ id, kind: 'path', holds: ({ o }) => o.startsWith(':') }] };
}

export function edgeQueryNode(id, edgeQuery) {
  const turtle = `[ mdlc:type mdlc:pathSearchNode ; search:indexid ${id} ; mdlc:edgeQuery ${JSON.stringify(edgeQuery)} ]`;
  return { turtle, indexes: [{ id, kind: 'edgeQuery', edgeQuery }] };
}

export function randomQuads(random, most) {
  const quad = () => {
    const predicate = random.pick(PREDICATES);
    const triple = `${random.pick(NODES)} ${predicate} ${random.pick(OBJECTS[predicate])} .`;
    return random.pick([triple, triple, `GRAPH :g { ${triple} }`, `GRAPH :h { ${triple} }`]);
  };
  return random.list(1 + random.below(most), quad).join(' ');
}

export function randomUpdate(random) {
  const quads = (most) => randomQuads(random, most);
  const graph = () => random.pick(['GRAPH :g', 'GRAPH :h', 'DEFAULT']);
  return random.pick([
    `INSERT DATA { ${quads(2)} }`,
    `INSERT DATA { ${quads(10)} }`,
    `INSERT DATA { ${quads(20)} }`,
    `DELETE DATA { ${quads(20)} }`,
    `DELETE { ${quads(20)} } INSERT { ${quads(8)} } WHERE {}`,
    `DELETE WHERE { ${random.pick(NODES)} ${random.pick([':kind', ':link'])} ?o } ; INSERT DATA { ${quads(2)} }`,
    `DELETE { ?s :kind :A } INSERT { GRAPH :h { ?s :kind :B } } WHERE { ?s :kind :A }`,
    `DROP SILENT ${random.pick(['GRAPH :g', 'DEFAULT', 'NAMED'])}`,
    `${random.pick(['ADD', 'COPY', 'MOVE'])} SILENT ${graph()} TO ${graph()}`,
    `CLEAR SILENT ${random.pick([graph(), graph(), 'ALL'])} ; INSERT DATA { ${quads(6)} }`,
    `DELETE { GRAPH ?g { ?s :link ?o } } INSERT { GRAPH ?g { ?o :link ?s } } WHERE { GRAPH ?g { ?s :link ?o } }`,
  ]);
}
