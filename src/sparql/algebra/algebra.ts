/** The SPARQL algebra (SPARQL 1.1 §18.2), as read-only data. Variables are named without their `?`. */
import type { Place } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { NamedNode, Term, Variable } from '../../rdf/terms.js';
import type { CustomOperator } from '../extension.js';
import type { SyntaxHook } from '../syntax/syntax-hook.js';

/**
 * In a pattern, a blank node has become a hidden variable (see `variables.ts`).
 * In a template it stays a blank node.
 */
export type PatternTerm = Term | Variable;

export interface TriplePattern {
  readonly subject: PatternTerm;
  readonly predicate: NamedNode | Variable;
  readonly object: PatternTerm;
}

/** Without a graph, the pattern is in the default graph. */
export interface QuadPattern extends TriplePattern {
  readonly graph?: NamedNode | Variable;
}

export type PropertyPath =
  | { readonly kind: 'link'; readonly predicate: NamedNode }
  | { readonly kind: 'inverse' | 'zeroOrOne' | 'zeroOrMore' | 'oneOrMore'; readonly path: PropertyPath }
  | { readonly kind: 'sequence' | 'alternative'; readonly paths: readonly PropertyPath[] }
  /** Forward edges with any other predicate. `!^p` is the inverse of one. */
  | { readonly kind: 'negated'; readonly predicates: readonly NamedNode[] };

export type Expression =
  | { readonly kind: 'constant'; readonly term: Term }
  | { readonly kind: 'variable'; readonly name: string }
  /**
   * An operator (`+`, `&&`, `!`, `uminus`, `uplus`, `in`, `notin`) or a built-in function, named in lower case.
   * `&&` and `||` take two or more arguments. `in` and `notin` take the value, then the list's members.
   */
  | { readonly kind: 'builtin'; readonly name: string; readonly args: readonly Expression[] }
  /** A function named by an IRI: a cast, or an extension's. */
  | { readonly kind: 'call'; readonly iri: string; readonly args: readonly Expression[] }
  /** `NOT EXISTS` is `!` of this. */
  | { readonly kind: 'exists'; readonly pattern: Pattern };

export interface Aggregate {
  /** The hidden variable that receives the result. */
  readonly variable: string;
  /** `count`, `sum`, `min`, `max`, `avg`, `sample`, `group_concat`, or the IRI of an extension's aggregate. */
  readonly name: string;
  readonly distinct: boolean;
  /** Absent in `COUNT(*)`. */
  readonly argument?: Expression;
  readonly separator?: string;
}

export interface OrderKey {
  readonly expression: Expression;
  readonly descending: boolean;
}

/** What stands directly in a SERVICE's braces, in written order, for extensions that read it as parameters. */
export type ServicePart =
  | { readonly kind: 'triples'; readonly triples: readonly TriplePattern[] }
  /** A nested group or sub-select. */
  | { readonly kind: 'group'; readonly pattern: Pattern }
  /** Anything else, by the name that an error would use: `FILTER`, `OPTIONAL`, `a property path`. */
  | { readonly kind: 'other'; readonly name: string };

export type Pattern =
  /** With no triples, this is the one empty solution. */
  | { readonly kind: 'bgp'; readonly triples: readonly TriplePattern[] }
  | { readonly kind: 'path'; readonly subject: PatternTerm; readonly path: PropertyPath; readonly object: PatternTerm }
  /** Inputs are in written order. A nested group stays one input. */
  | { readonly kind: 'join'; readonly inputs: readonly Pattern[] }
  | { readonly kind: 'union'; readonly inputs: readonly Pattern[] }
  | { readonly kind: 'leftJoin'; readonly left: Pattern; readonly right: Pattern; readonly condition?: Expression }
  | { readonly kind: 'minus'; readonly left: Pattern; readonly right: Pattern }
  | { readonly kind: 'filter'; readonly input: Pattern; readonly condition: Expression }
  | { readonly kind: 'extend'; readonly input: Pattern; readonly variable: string; readonly expression: Expression }
  | { readonly kind: 'graph'; readonly name: NamedNode | Variable; readonly input: Pattern }
  | {
      readonly kind: 'values';
      readonly variables: readonly string[];
      readonly rows: readonly (readonly (Term | undefined)[])[];
      /** For a printed plan: the search that this empty table stands for, since no index answers it. */
      readonly unansweredSearch?: string;
    }
  | {
      readonly kind: 'service';
      readonly name: NamedNode | Variable;
      readonly silent: boolean;
      readonly input: Pattern;
      readonly parts: readonly ServicePart[];
      /** The body as a `SELECT *` query that stands alone, for a remote endpoint. */
      readonly queryText: () => string;
    }
  /** Keys that are expressions have been bound to variables by an `extend` in the input. */
  | {
      readonly kind: 'group';
      readonly input: Pattern;
      readonly keys: readonly string[];
      readonly aggregates: readonly Aggregate[];
    }
  | { readonly kind: 'orderBy'; readonly input: Pattern; readonly keys: readonly OrderKey[] }
  /** `*` is kept, since extensions change which variables are in scope. */
  | { readonly kind: 'project'; readonly input: Pattern; readonly variables: readonly string[] | '*' }
  | { readonly kind: 'distinct'; readonly input: Pattern }
  | { readonly kind: 'reduced'; readonly input: Pattern }
  /** `limit` is Infinity when there is none. */
  | { readonly kind: 'slice'; readonly input: Pattern; readonly offset: number; readonly limit: number }
  /** What an extension has put in place of the patterns that it claimed. */
  | { readonly kind: 'custom'; readonly operator: CustomOperator };

export type PatternOf<Kind extends Pattern['kind']> = Extract<Pattern, { kind: Kind }>;

/** FROM and FROM NAMED, or USING and USING NAMED. */
export interface DatasetClause {
  readonly defaultGraphs: readonly NamedNode[];
  readonly namedGraphs: readonly NamedNode[];
}

interface QueryBase {
  /** With its solution modifiers. */
  readonly pattern: Pattern;
  readonly dataset?: DatasetClause;
  readonly baseIri?: string;
  /** The prefixes that the query itself declares. */
  readonly prefixes: Readonly<Record<string, string>>;
}

export type Query =
  | (QueryBase & { readonly form: 'select' })
  | (QueryBase & { readonly form: 'ask' })
  | (QueryBase & { readonly form: 'construct'; readonly template: readonly TriplePattern[] })
  | (QueryBase & { readonly form: 'describe'; readonly resources: readonly (NamedNode | Variable)[] | '*' });

export type GraphTarget = NamedNode | 'default';

export type UpdateOperation =
  /** INSERT DATA and DELETE DATA: no variables. */
  | { readonly kind: 'insertData' | 'deleteData'; readonly quads: readonly QuadPattern[] }
  /** DELETE/INSERT and DELETE WHERE. The WITH graph is already filled into the templates. */
  | {
      readonly kind: 'modify';
      readonly remove: readonly QuadPattern[];
      readonly insert: readonly QuadPattern[];
      readonly pattern: Pattern;
      readonly withGraph?: NamedNode;
      readonly dataset?: DatasetClause;
    }
  | { readonly kind: 'load'; readonly silent: boolean; readonly source: NamedNode; readonly into?: NamedNode }
  | { readonly kind: 'clear' | 'drop'; readonly silent: boolean; readonly target: GraphTarget | 'named' | 'all' }
  | { readonly kind: 'create'; readonly silent: boolean; readonly graph: NamedNode }
  | {
      readonly kind: 'add' | 'copy' | 'move';
      readonly silent: boolean;
      readonly from: GraphTarget;
      readonly to: GraphTarget;
    };

export interface Update {
  readonly form: 'update';
  readonly operations: readonly UpdateOperation[];
  readonly prefixes: QueryBase['prefixes'];
  readonly baseIri?: string;
}

/** The values of parameters, by the names of their variables. */
export type Bindings = ReadonlyMap<string, Term>;

export interface ParseOptions {
  /** The parser needs to know them, but it is `bindParameters` that puts them in place. */
  readonly bindings?: Bindings;
  readonly baseIri?: string;
  /** Prefixes that need no declaration. The text's own declarations win. */
  readonly prefixes?: Readonly<Record<string, string>>;
  /** The IRIs that name aggregates. The grammar cannot tell them from functions. */
  readonly aggregates?: ReadonlySet<string>;
  /** What extensions add to the grammar. `strict` leaves it out. */
  readonly syntax?: readonly SyntaxHook[];
  /** Refuses whatever the standard refuses, such as a relative IRI with no base. */
  readonly strict?: boolean;
  /** Is called now and then in a long text, and may throw. */
  readonly checkDeadline?: () => void;
  /** Names the text in errors. */
  readonly file?: Place['file'];
  readonly limits?: Limits;
}
