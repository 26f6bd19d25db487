/** Writes a commented model that fits some data. */
import { makeVisible } from '../../formats/characters.js';
import { BUILT_IN_PREFIXES, filterPrefixes, type Prefixes } from '../../rdf/prefixes.js';
import { literal } from '../../rdf/terms.js';
import { declarePrefixes } from '../compiler/check-syntax.js';
import { DEFAULT_MODEL } from '../default-model.js';
import { Wording } from '../view/wording.js';
import { MODEL_PREFIXES } from '../vocabulary.js';
import type { DataProfile } from './profile.js';
import type { Counted } from './survey.js';

const OWN_PREFIXES = { ...MODEL_PREFIXES, my: 'http://example.org/model/' };
const MOST_LISTED = 10;
const MOST_LANGUAGE_INDEXES = 6;
/** A language gets an index if it has this share of the literals of the most used one. */
const LEAST_LANGUAGE_SHARE = 0.1;

/** Some lines of the file. `node` is what it puts beside the other indexes. */
interface Part {
  readonly node?: string;
  readonly lines: readonly string[];
}

/** `hasAnalyzer` says whether a language tag names an analyzer. */
export function suggestModel(
  profile: DataProfile,
  storePrefixes: Prefixes,
  hasAnalyzer: (tag: string) => boolean,
): string {
  if (profile.statements === 0) return DEFAULT_MODEL;
  const wording = new Wording({
    ...OWN_PREFIXES,
    ...filterPrefixes(storePrefixes, (prefix) => !Object.hasOwn(OWN_PREFIXES, prefix)),
  });
  const writer = new PartWriter(profile, wording);
  const parts = [
    writer.text(),
    writer.geometries(),
    writer.labels(),
    ...writer.languages(hasAnalyzer),
    writer.types(),
    writer.paths(),
    writer.graphs(),
  ].filter((part) => part !== undefined);
  const nodes = parts.flatMap(({ node }) => node ?? []);
  const prefixes = Object.entries({ ...OWN_PREFIXES, ...wording.usedPrefixes });
  const paragraphs = [
    [
      `# This file says which triples go to which index. It was written to fit ${figure(profile.statements)} statements, and is yours to edit.`,
      '# Check it with: trimaran model check repo_model.ttl --location .',
    ],
    prefixes.map(([prefix, namespace]) => declarePrefixes({ [prefix]: namespace })),
    [
      '# Each index costs space and time to write. To drop one, take it off this list and delete its lines.',
      'mdlc:main mdlc:node my:indexes .',
      'my:indexes mdlc:type mdlc:linkedSailNode ;',
      `    mdlc:node ${nodes.join(' , ')} .`,
    ],
    ...parts.map(({ lines }) => lines),
  ];
  return paragraphs.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

class PartWriter {
  constructor(
    private readonly profile: DataProfile,
    private readonly wording: Wording,
  ) {}

  text(): Part {
    const { textPredicates, languages } = this.profile;
    const lines = [
      '# All literals. It has no id, so it answers each search that names no index:',
      '#   SELECT * { ?subject search:matches [ search:query "some words" ; search:score ?score ] }',
      ...this.#table('Predicates with text', textPredicates),
      ...table('Languages', languages),
      'my:text mdlc:type mdlc:luceneNode .',
    ];
    return { node: 'my:text', lines };
  }

  geometries(): Part | undefined {
    const { geometryPredicates } = this.profile;
    if (geometryPredicates.length === 0) return undefined;
    const iris = new Set([`${BUILT_IN_PREFIXES.geo}asWKT`, ...geometryPredicates.map(({ term }) => term.value)]);
    const lines = [
      ...this.#table('These hold geometries, which are not split into words', geometryPredicates),
      'my:text mdlc:luceneParam [',
      '    mdlc:paramKey "wktFields" ;',
      `    mdlc:paramValue ${this.wording.term(literal([...iris].join(' ')))}`,
      '] .',
    ];
    return { lines };
  }

  labels(): Part | undefined {
    const { labelPredicates, textPredicates } = this.profile;
    if (labelPredicates.length === 0 || labelPredicates.length === textPredicates.length) return undefined;
    const lines = [
      '# Names only, as for a search box. A search chooses it with search:indexid <http://example.org/model/labels>.',
      '# The analyzer "auto" makes accents optional, and finds the other forms of a word in its language.',
      'my:onlyLabels mdlc:type mdlc:filterNode ;',
      `    mdlc:paramFilter ${this.#predicateFilter(labelPredicates)} ;`,
      '    mdlc:paramLink [ mdlc:type mdlc:luceneNode ; search:indexid my:labels ; mdlc:analyzer "auto" ] .',
    ];
    return { node: 'my:onlyLabels', lines };
  }

  languages(hasAnalyzer: (tag: string) => boolean): Part[] {
    const { languages } = this.profile;
    const main = languages.filter(([, count]) => count >= languages[0][1] * LEAST_LANGUAGE_SHARE);
    if (main.length < 2) return [];
    return main.slice(0, MOST_LANGUAGE_INDEXES).map(([tag, count]) => {
      const node = `my:text-${tag}`;
      const comment = `# The ${figure(count)} literals tagged @${tag}.`;
      const settings = `mdlc:luceneLang "${tag}" ; mdlc:analyzer "${hasAnalyzer(tag) ? tag : 'folding'}"`;
      return {
        node,
        lines: [comment, `${node} mdlc:type mdlc:luceneNode ; search:indexid ${node} ; ${settings} .`],
      };
    });
  }

  /** A filter node for each, and no multi-filter, since a subject may well have several of them. */
  types(): Part | undefined {
    const { types, typingPredicate, labelPredicates, textPredicates } = this.profile;
    if (types.length === 0) return undefined;
    if (types.length === 1) return { lines: this.#table('One main type, which needs no index of its own', types) };
    const ids = new Set<string>();
    const branches = types.map(({ term, count }) => {
      let id = `my:type-${/[A-Za-z\d]*$/.exec(term.value)?.[0] || 'other'}`;
      while (ids.has(id)) id += '_';
      ids.add(id);
      return [
        `[ # ${figure(count)} subjects`,
        '        mdlc:type mdlc:filterNode ;',
        `        mdlc:paramFilter [ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate ${this.wording.iri(typingPredicate)} ; mdlc:typeFilterObject ${this.wording.term(term)} ] ;`,
        `        mdlc:paramLink [ mdlc:type mdlc:luceneNode ; search:indexid ${id} ]`,
        '    ]',
      ].join('\n');
    });
    const hasLabels = labelPredicates.length > 0;
    const lines = [
      `# The ${hasLabels ? 'names' : 'text'} of each main type. A subject with several types is in the index of each.`,
      'my:byType mdlc:type mdlc:filterNode ;',
      `    mdlc:paramFilter ${this.#predicateFilter(hasLabels ? labelPredicates : textPredicates)} ;`,
      '    mdlc:paramLink my:types .',
      'my:types mdlc:type mdlc:linkedSailNode ;',
      `    mdlc:node ${branches.join(' , ')} .`,
    ];
    return { node: 'my:byType', lines };
  }

  paths(): Part {
    const comment = '# Path search, with SERVICE pathSearch:, over the links between resources. It takes no space.';
    return { node: 'my:paths', lines: [comment, 'my:paths mdlc:type mdlc:pathSearchNode .'] };
  }

  graphs(): Part | undefined {
    const { statements, inNamedGraphs, namedGraphs } = this.profile;
    if (inNamedGraphs === 0) return undefined;
    const setting = 'mdlc:main mdlc:unionDefaultGraph true .';
    const advice =
      inNamedGraphs === statements
        ? ['# The default graph is empty, so let a query without GRAPH see them all.', setting]
        : ['# To let a query without GRAPH see them too, take the "#" off this line:', `# ${setting}`];
    return { lines: [...this.#table('Named graphs', namedGraphs), ...advice] };
  }

  #predicateFilter(predicates: readonly Counted[]): string {
    const list = predicates.map(({ term }) => this.wording.term(term)).join(' ,\n            ');
    return `[\n        mdlc:type mdlc:predicateFilter ;\n        mdlc:typeFilterPredicate ${list}\n    ]`;
  }

  #table(title: string, rows: readonly Counted[]): string[] {
    return table(
      title,
      rows.map(({ term, count }) => [this.wording.term(term), count]),
    );
  }
}

function table(title: string, rows: readonly (readonly [name: string, count: number])[]): string[] {
  if (rows.length === 0) return [];
  const listed = rows
    .slice(0, MOST_LISTED)
    .map(([name, count]) => `# ${figure(count).padStart(11)}  ${makeVisible(name)}`);
  const rest = rows.length > MOST_LISTED ? [`# ${''.padStart(11)}  and ${figure(rows.length - MOST_LISTED)} more`] : [];
  return [`# ${title}:`, ...listed, ...rest];
}

function figure(count: number): string {
  return count.toLocaleString('en');
}
