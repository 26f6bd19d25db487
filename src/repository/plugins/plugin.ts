/** What a plug-in gives. The built-in text and path indexes come in by the same interface. */
import type * as RdfJs from '@rdfjs/types';
import type { RdfParser } from '../../formats/rdf-parser.js';
import type { NodeKind } from '../../model/node-kind.js';
import type { Term } from '../../rdf/terms.js';
import type { Extension } from '../../sparql/extension.js';

/** Called only when every argument has a value. To give nothing is an expression error, which leaves a BIND unbound. */
export type PluginFunction = (...args: Term[]) => RdfJs.Term | undefined;

/** Called once for each group. Unbound values and expression errors are not added. */
export type PluginAggregate = () => {
  add(term: Term): void;
  result(): RdfJs.Term | undefined;
};

export interface Plugin {
  /** Names it in errors. */
  readonly name: string;
  /** One with a built-in kind's type replaces that. */
  readonly kinds?: readonly NodeKind[];
  /** By IRI. */
  readonly functions?: Readonly<Record<string, PluginFunction>>;
  /** By IRI. */
  readonly aggregates?: Readonly<Record<string, PluginAggregate>>;
  readonly parsers?: readonly RdfParser[];
  /** For a query form that needs no index. */
  readonly rewrite?: Extension['rewrite'];
}
