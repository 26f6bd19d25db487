import { isAbsoluteIri, resolveIri } from '../../rdf/iri.js';
import type { ParseOptions } from '../algebra/algebra.js';
import { QuerySource } from './query-source.js';
import { NOT_IN_IRI } from './terminals.js';
import { Tokenizer } from './tokenizer.js';

const FORBIDDEN_IN_IRI = new RegExp(`[${NOT_IN_IRI}]`, 'g');

/** The base and the prefixes in force. An update may change them between its operations. */
export class Prologue {
  baseIri: string | undefined;
  readonly declared = new Map<string, string>();

  constructor(
    private readonly source: QuerySource,
    private readonly options: ParseOptions,
  ) {
    this.baseIri = options.baseIri;
  }

  resolve(reference: string, offset: number): string {
    const iri = resolveIri(reference, this.baseIri);
    if (this.options.strict && !isAbsoluteIri(iri)) {
      throw this.source.error(`the relative IRI <${reference}> has no base; declare one with BASE`, offset);
    }
    return iri;
  }

  expand(prefixedName: string, offset: number): string {
    const prefix = prefixOf(prefixedName);
    const namespace = this.#namespaceOf(prefix, this.declared);
    if (namespace === undefined) {
      throw this.source.error(`unknown prefix "${prefix}:"; declare it with PREFIX ${prefix}: <…>`, offset);
    }
    return namespace + prefixedName.slice(prefix.length + 1);
  }

  /** Returns a function that writes the group as a `SELECT *` query, with the declarations that it needs here. */
  standaloneQuery(group: string): () => string {
    const { baseIri } = this;
    const declared = new Map(this.declared);
    return () => {
      const lines = baseIri ? [`BASE ${writeIri(baseIri)}`] : [];
      for (const prefix of prefixesIn(group)) {
        lines.push(`PREFIX ${prefix}: ${writeIri(this.#namespaceOf(prefix, declared) ?? '')}`);
      }
      return [...lines, `SELECT * WHERE ${group}`].join('\n');
    };
  }

  #namespaceOf(prefix: string, declared: ReadonlyMap<string, string>): string | undefined {
    const defaults = this.options.prefixes;
    return declared.get(prefix) ?? (defaults && Object.hasOwn(defaults, prefix) ? defaults[prefix] : undefined);
  }
}

export function prefixOf(prefixedName: string): string {
  return prefixedName.slice(0, prefixedName.indexOf(':'));
}

function prefixesIn(text: string): Set<string> {
  const prefixes = new Set<string>();
  const tokenizer = new Tokenizer(new QuerySource(text));
  for (let token = tokenizer.next(); token.type !== 'EOF'; token = tokenizer.next()) {
    if (token.type.startsWith('PNAME_')) prefixes.add(prefixOf(text.slice(token.start, token.end)));
  }
  return prefixes;
}

/** A base or a default prefix comes from the caller, and may hold anything. */
function writeIri(iri: string): string {
  return `<${iri.replace(FORBIDDEN_IN_IRI, encodeURIComponent)}>`;
}
