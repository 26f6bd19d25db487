import type { Prologue } from '../prologue.js';
import type { QuerySource } from '../query-source.js';
import type { QuadSyntax } from '../syntax-tree.js';

/** What a repair sees of the parse, as sparqljs completes one rule of its grammar. */
export interface Reduction {
  readonly source: QuerySource;
  readonly prologue: Prologue;
  /** The offset in the text of one of the rule's parts. */
  startOf(part: number): number;
  endOf(part: number): number;
  /** Runs sparqljs's own action for the rule. */
  original(): object;
  /** The quads at the start of a data block that have been read without sparqljs. */
  takeReadAhead(): QuadSyntax[];
  /** A number that no other call in this parse gets. */
  nextNumber(): number;
}

/**
 * Actions to run in place of sparqljs's, by the name of the rule in its grammar.
 * Each gets the values of the rule's parts and returns the rule's value.
 */
export type Repairs = Readonly<Record<string, (parts: never, reduction: Reduction) => unknown>>;
