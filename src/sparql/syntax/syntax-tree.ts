/** The tree that sparqljs builds once its rules are repaired. Its terms are ours. */
import type { BlankNode, Literal, NamedNode, Term, Variable } from '../../rdf/terms.js';

export type TermSyntax = Term | Variable;

export type PathSyntax =
  | NamedNode
  | { readonly type: 'path'; readonly pathType: '|' | '/' | '^' | '?' | '*' | '+' | '!'; readonly items: PathSyntax[] };

export interface TripleSyntax<Predicate = PathSyntax | Variable> {
  readonly subject: TermSyntax;
  readonly predicate: Predicate;
  readonly object: TermSyntax;
}

export type TemplateTriple = TripleSyntax<NamedNode | Variable>;

export interface QuadSyntax extends TemplateTriple {
  readonly graph?: NamedNode | Variable;
}

export interface OperationSyntax {
  readonly type: 'operation';
  readonly operator: string;
  readonly args: ExpressionSyntax[];
}

export interface CallSyntax {
  readonly type: 'functionCall';
  readonly function: NamedNode;
  readonly args: ExpressionSyntax[];
  readonly distinct?: boolean;
}

export interface AggregateSyntax {
  readonly type: 'aggregate';
  readonly aggregation: string;
  readonly distinct: boolean;
  readonly expression: ExpressionSyntax | { readonly termType: 'Wildcard' };
  readonly separator?: string;
}

export type ExpressionSyntax =
  | NamedNode
  | Literal
  | Variable
  | OperationSyntax
  | CallSyntax
  | AggregateSyntax
  | { readonly type: 'exists'; readonly patterns: ElementSyntax[] };

export interface ValuesSyntax {
  readonly variables: Variable[];
  readonly rows: (Term | undefined)[][];
}

export interface GroupSyntax {
  readonly type: 'group';
  readonly patterns: ElementSyntax[];
}

export interface ServiceSyntax {
  readonly type: 'service';
  readonly name: NamedNode | Variable;
  readonly silent: boolean;
  readonly patterns: ElementSyntax[];
  readonly queryText: () => string;
}

/** What can stand in a group's braces. */
export type ElementSyntax =
  | GroupSyntax
  | ServiceSyntax
  | SelectSyntax
  | { readonly type: 'bgp'; readonly triples: TripleSyntax[] }
  | { readonly type: 'union'; readonly patterns: GroupSyntax[] }
  | { readonly type: 'optional'; readonly patterns: ElementSyntax[] }
  | { readonly type: 'minus'; readonly patterns: ElementSyntax[] }
  | { readonly type: 'graph'; readonly name: NamedNode | Variable; readonly patterns: ElementSyntax[] }
  | { readonly type: 'filter'; readonly expression: ExpressionSyntax }
  | { readonly type: 'bind'; readonly variable: Variable; readonly expression: ExpressionSyntax }
  | { readonly type: 'values'; readonly values: ValuesSyntax };

export interface DatasetSyntax {
  readonly default: NamedNode[];
  readonly named: NamedNode[];
}

/** What all query forms have. */
export interface QueryBody {
  readonly type: 'query';
  readonly from?: DatasetSyntax;
  readonly where?: ElementSyntax[];
  readonly group?: { readonly expression: ExpressionSyntax; readonly variable?: Variable }[];
  readonly having?: ExpressionSyntax[];
  readonly order?: { readonly expression: ExpressionSyntax; readonly descending?: boolean }[];
  readonly limit?: number;
  readonly offset?: number;
  readonly values?: ValuesSyntax;
}

export interface SelectItem {
  readonly variable: Variable;
  readonly expression?: ExpressionSyntax;
}

export interface SelectSyntax extends QueryBody {
  readonly queryType: 'SELECT';
  readonly items: SelectItem[] | '*';
  readonly wildcardOffset?: number;
  readonly distinct?: boolean;
  readonly reduced?: boolean;
}

export type QuerySyntax =
  | SelectSyntax
  | (QueryBody & { readonly queryType: 'ASK' })
  | (QueryBody & { readonly queryType: 'CONSTRUCT'; readonly template?: TemplateTriple[] })
  | (QueryBody & {
      readonly queryType: 'DESCRIBE';
      readonly variables: (NamedNode | Variable | { readonly termType: 'Wildcard' })[];
    });

/** The default graph, unless one of these is set. */
export interface GraphReference {
  readonly name?: NamedNode;
  readonly named?: true;
  readonly all?: true;
}

export type ChangeSyntax =
  | { readonly updateType: 'insert'; readonly insert: QuadSyntax[] }
  | { readonly updateType: 'delete' | 'deletewhere'; readonly delete: QuadSyntax[] }
  | {
      readonly updateType: 'insertdelete';
      readonly graph?: NamedNode;
      readonly delete: QuadSyntax[];
      readonly insert: QuadSyntax[];
      readonly using?: DatasetSyntax;
      readonly where: ElementSyntax[];
    };

export type ManagementSyntax = { readonly silent: boolean } & (
  | { readonly type: 'load'; readonly source: NamedNode; readonly destination?: NamedNode }
  | { readonly type: 'create'; readonly graph: { readonly name: NamedNode } }
  | { readonly type: 'clear' | 'drop'; readonly graph: GraphReference }
  | { readonly type: 'add' | 'copy' | 'move'; readonly source: GraphReference; readonly destination: GraphReference }
);

export interface UpdateSyntax {
  readonly type: 'update';
  readonly updates: (ChangeSyntax | ManagementSyntax)[];
}

/** Keeps the labels that a text gives its blank nodes apart from those made for `[]` and collections. */
export const WRITTEN_LABEL_PREFIX = 'b_';

/** As the text has it. */
export function describeBlankNode({ value }: BlankNode): string {
  return value.startsWith(WRITTEN_LABEL_PREFIX) ? `_:${value.slice(WRITTEN_LABEL_PREFIX.length)}` : '[]';
}
