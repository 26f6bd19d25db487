/** The model's vocabulary as Markdown, made from the schemas that check it. */
import { format, resolveConfig } from 'prettier';
import { type NodeSchema, PAIR_SCHEMA, type PropertySchema, type ValueSchema } from '../src/model/node-schema.js';
import { BRANCH_SCHEMA, FILTER_SCHEMAS, MAIN_SCHEMA, STRUCTURE_SCHEMAS } from '../src/model/structure-schemas.js';
import { Wording } from '../src/model/view/wording.js';
import { MDLC, MODEL_PREFIXES } from '../src/model/vocabulary.js';
import { registerPlugins } from '../src/repository/plugins/register-plugins.js';

export const REFERENCE_FILE = 'docs/model-reference.md';

/** The terms that qEndpoint lacks. */
const ADDITIONS: readonly string[] = [
  MDLC.unionDefaultGraph,
  MDLC.voidInDefaultGraph,
  MDLC.pathSearchNode,
  MDLC.analyzer,
  MDLC.engine,
  MDLC.engineUrl,
  MDLC.textScoring,
  MDLC.textMatchBinds,
];

const INTRODUCTION = `# Model reference

Every node, filter and property of a [model](model.md). † marks what Trimaran adds to qEndpoint's vocabulary.
\`npm run docs\` makes this page from the schemas that check a model, so change those and not the page.

A string is any literal. An integer is written without quotes. A [template](model.md#templates) may stand for either.`;

const wording = new Wording(MODEL_PREFIXES);

export async function modelReference(): Promise<string> {
  const typed = ([type, schema]: readonly [string, NodeSchema]) => section(name(type), schema);
  const sections = [
    INTRODUCTION,
    '## The root',
    section(name(MDLC.main), MAIN_SCHEMA),
    '## Indexes',
    ...registerPlugins().kinds.map(({ type, schema }) => typed([type, schema])),
    '## Nodes that hold others',
    ...Object.entries(STRUCTURE_SCHEMAS).map(typed),
    '## Filters',
    ...Object.entries(FILTER_SCHEMAS).map(typed),
    '## Blocks without a type',
    section('Branch', BRANCH_SCHEMA),
    section('Key and value', PAIR_SCHEMA),
  ];
  return format(sections.join('\n\n'), { ...(await resolveConfig(REFERENCE_FILE)), parser: 'markdown' });
}

function section(title: string, { description, properties }: NodeSchema): string {
  const rows = Object.entries(properties).map(([iri, property]) => [
    name(iri),
    cardinality(property),
    values(property.items),
    property.description,
  ]);
  const table = [['Property', 'How many', 'Value', 'Meaning'], ['---', '---', '---', '---'], ...rows];
  const lines = table.map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`);
  return `### ${title}\n\n${description}\n\n${lines.join('\n')}`;
}

function name(iri: string): string {
  return `\`${wording.iri(iri)}\`${ADDITIONS.includes(iri) ? ' †' : ''}`;
}

function cardinality({ minItems, maxItems }: PropertySchema): string {
  if (maxItems === 1) return minItems === 1 ? 'one' : 'at most one';
  return minItems === 1 ? 'one or more' : 'any';
}

function values({ title, properties }: ValueSchema): string {
  const choices = properties?.iri?.enum?.map(name) ?? properties?.string?.enum?.map((choice) => `\`"${choice}"\``);
  return choices?.join(', ') ?? title;
}
