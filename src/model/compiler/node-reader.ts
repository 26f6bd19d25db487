import { termKey } from '../../rdf/term-key.js';
import type { Term } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { valueOf } from '../../rdf/xsd/value.js';
import { didYouMean, nearestWord } from '../did-you-mean.js';
import type { NodeKind } from '../node-kind.js';
import { type JsonValue, type NodeSchema, PAIR_SCHEMA } from '../node-schema.js';
import { FILTER_SCHEMAS, STRUCTURE_SCHEMAS } from '../structure-schemas.js';
import { MDLC, MDLC_NAMESPACE } from '../vocabulary.js';
import { CheckedNode, isTemplate, type PropertyValue } from './checked-node.js';
import type { Diagnostics } from './diagnostics.js';
import type { Mention, ModelGraph, Statement } from './model-graph.js';
import type { SchemaCheck } from './schema-faults.js';
import { StrayProperties } from './stray-properties.js';
import type { Templates } from './templates.js';

type Role = 'node' | 'filter';

/** Reads one node at a time against its schema, and reports what does not fit. */
export class NodeReader {
  readonly #schemas: Record<Role, ReadonlyMap<string, NodeSchema>>;
  readonly #strayProperties: StrayProperties;
  readonly #reached = new Set<string>();
  /** A template is expanded once, with the variables of that moment. One that failed has no text. */
  readonly #expansions = new Map<Statement, string | undefined>();

  constructor(
    readonly graph: ModelGraph,
    readonly diagnostics: Diagnostics,
    private readonly templates: Templates,
    kinds: readonly NodeKind[],
    private readonly schemaFaults: SchemaCheck,
  ) {
    const node = new Map(Object.entries(STRUCTURE_SCHEMAS));
    for (const { type, schema } of kinds) node.set(type, schema);
    const filter = new Map(Object.entries(FILTER_SCHEMAS));
    this.#schemas = { node, filter };
    this.#strayProperties = new StrayProperties(graph, diagnostics, new Map([...node, ...filter]));
  }

  hasReached(term: Term): boolean {
    return this.#reached.has(termKey(term));
  }

  defineVariables(entries: readonly Statement[]): void {
    for (const entry of entries.filter(({ object }) => object.termType !== 'Literal')) {
      const pair = this.#readBlock(entry, PAIR_SCHEMA);
      const name = pair.string(MDLC.paramKey);
      if (name !== undefined) this.templates.define(name, pair.string(MDLC.paramValue) ?? '');
    }
  }

  /** Reads a node or filter by the schema of its `mdlc:type`. Returns nothing if it has no usable type. */
  readTyped(link: Mention, role: Role): { type: string; node: CheckedNode } | undefined {
    const [typing, ...others] = this.graph.statements(link.object, MDLC.type);
    if (!typing) return this.#reportUntyped(link, role);
    for (const { place } of others) {
      this.diagnostics.error(
        place,
        `a ${role} takes only one mdlc:type, and this has one on line ${typing.place.line} already`,
      );
    }
    const type = typing.object.value;
    const schema = typing.object.termType === 'NamedNode' && this.#schemas[role].get(type);
    if (!schema) return this.#reportUnknownType(typing, role);
    const kind = this.graph.showIri(type);
    const label = link.object.termType === 'NamedNode' ? `the ${kind} ${this.graph.show(link.object)}` : `this ${kind}`;
    return { type, node: this.read(link, schema, label, [MDLC.type]) };
  }

  /**
   * @param label What messages call the node.
   * @param alreadyRead Properties that are in use although the schema lacks them.
   */
  read(link: Mention, schema: NodeSchema, label: string, alreadyRead: readonly string[] = []): CheckedNode {
    this.#reached.add(termKey(link.object));
    const place = this.graph.placeOf(link.object) ?? link.place;
    const values: PropertyValue[] = [];
    for (const statement of this.graph.statements(link.object)) {
      if (Object.hasOwn(schema.properties, statement.predicate)) values.push(this.#valueOf(statement, schema));
      else if (!alreadyRead.includes(statement.predicate)) this.#strayProperties.report(statement, schema, label);
    }

    const rejected = new Set(values.filter(({ statement }) => this.#hasFailedToExpand(statement)));
    for (const fault of this.schemaFaults({ label, place, values }, schema, this.graph)) {
      if (fault.value && rejected.has(fault.value)) continue;
      if (fault.value) rejected.add(fault.value);
      this.diagnostics.error(fault.place, fault.cause);
    }
    const accepted = values.filter((value) => !rejected.has(value));
    const isGiven = (property: string) => accepted.some(({ statement }) => statement.predicate === property);
    return new CheckedNode(link.object, place, accepted, schema.required.every(isGiven));
  }

  #readBlock(link: Statement, schema: NodeSchema): CheckedNode {
    return this.read(link, schema, `this ${this.graph.showIri(link.predicate)}`);
  }

  #valueOf(statement: Statement, schema: NodeSchema): PropertyValue {
    const json = this.#jsonOf(statement);
    const { contentSchema } = schema.properties[statement.predicate].items;
    return { statement, json, content: contentSchema && json.node && this.#readBlock(statement, contentSchema) };
  }

  #jsonOf(statement: Statement): JsonValue {
    const { object } = statement;
    if (object.termType === 'BlankNode') return { node: true };
    if (object.termType === 'NamedNode') return { node: true, constant: true, iri: object.value };
    if (isTemplate(object)) return jsonOfText(this.#expand(statement) ?? '');
    const value = valueOf(object);
    return {
      constant: true,
      string: object.value,
      integer: value.kind === 'integer' ? Number(object.value) : undefined,
      boolean: value.kind === 'boolean' ? value.truth : undefined,
    };
  }

  #expand(statement: Statement): string | undefined {
    if (!this.#expansions.has(statement)) {
      const report = (problem: string) => this.diagnostics.error(statement.place, problem);
      this.#expansions.set(statement, this.templates.expand(statement.object.value, report));
    }
    return this.#expansions.get(statement);
  }

  #hasFailedToExpand(statement: Statement): boolean {
    return isTemplate(statement.object) && this.#expand(statement) === undefined;
  }

  #reportUntyped({ object, place }: Mention, role: Role): undefined {
    const { graph } = this;
    const statements = graph.statements(object);
    if (statements.length === 0 && object.termType === 'NamedNode') {
      const described = graph
        .descriptions()
        .flatMap(({ subject }) => (subject.termType === 'NamedNode' ? subject.value : []));
      const nearest = nearestWord(object.value, described);
      const hint = nearest === undefined ? '' : `; did you mean ${graph.showIri(nearest)}?`;
      this.diagnostics.error(place, `the model does not describe the ${role} ${graph.show(object)}${hint}`);
      return;
    }
    const problem = `${object.termType === 'NamedNode' ? graph.show(object) : `this ${role}`} needs an mdlc:type`;
    const lookalike = statements.find(({ predicate }) => predicate === RDF.type || nearestWord(predicate, [MDLC.type]));
    const hint = lookalike ? `; write mdlc:type in place of ${showPredicate(lookalike, graph)}` : '';
    this.diagnostics.error(lookalike?.predicatePlace ?? graph.placeOf(object) ?? place, problem + hint);
  }

  #reportUnknownType({ object, place }: Statement, role: Role): undefined {
    const otherRole = role === 'node' ? 'filter' : 'node';
    const found = this.graph.show(object);
    if (this.#schemas[otherRole].has(object.value)) {
      const hint = 'an mdlc:filterNode has a filter as its mdlc:paramFilter, and a node as its mdlc:paramLink';
      this.diagnostics.error(place, `${found} is a type of ${otherRole}, but a ${role} is needed here; ${hint}`);
      return;
    }
    const hint = didYouMean(object.value, [...this.#schemas[role].keys()], this.graph.showIri);
    this.diagnostics.error(place, `unknown ${role} type ${found}; ${hint}${role === 'node' ? pluginHint(object) : ''}`);
  }
}

/** A model names kinds of node, never code, so it cannot say which plug-in it needs. */
function pluginHint(type: Term): string {
  if (type.termType !== 'NamedNode' || type.value.startsWith(MDLC_NAMESPACE)) return '';
  return ' (if it comes from a plug-in, give that with --plugin, or in the plugins option)';
}

/** An expanded template has no datatype, so it is whatever it looks like. */
function jsonOfText(text: string): JsonValue {
  return {
    constant: true,
    string: text,
    integer: /^[+-]?\d+$/.test(text) ? Number(text) : undefined,
    boolean: /^(true|false)$/.test(text) ? text === 'true' : undefined,
  };
}

function showPredicate({ predicate }: Statement, graph: ModelGraph): string {
  return predicate === RDF.type ? '"a" or rdf:type' : graph.showIri(predicate);
}
