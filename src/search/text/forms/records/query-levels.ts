/** Tells, before parsing, to which query or sub-select each token belongs, and to which of its clauses. */
import type { Token } from '../../../../sparql/syntax/tokenizer.js';

const FORMS = ['SELECT', 'ASK', 'CONSTRUCT', 'DESCRIBE'];
const MODIFIERS = ['GROUP', 'HAVING', 'ORDER', 'LIMIT', 'OFFSET', 'VALUES'];
const AGGREGATES = ['FUNC_AGGREGATE', 'COUNT', 'GROUP_CONCAT'];

export interface QueryLevel {
  readonly form: string;
  /** The places of the braces of its template, if it has one, and of its WHERE. */
  readonly groups: { readonly open: number; close: number }[];
  /** It has a GROUP BY or an aggregate. */
  isGrouped: boolean;
}

export interface TokenPlace {
  readonly level?: QueryLevel;
  /** `head`, `body`, or the first keyword of a modifier. */
  readonly clause?: string;
  /** In no bracket that its level has opened. */
  readonly isOutermost: boolean;
  /** In an aggregate or a pattern, where expressions see single rows even if the level is grouped. */
  readonly seesRows: boolean;
}

export function placesOf(tokens: readonly Token[]): TokenPlace[] {
  const open: { readonly level: QueryLevel; readonly depth: number; clause: string }[] = [];
  /** For each open bracket, whether it is that of an aggregate or a pattern. */
  const brackets: boolean[] = [];
  return tokens.map(({ type }, at) => {
    if (['}', ')', ']'].includes(type)) brackets.pop();
    const depth = brackets.length;
    while (depth < (open.at(-1)?.depth ?? -Infinity)) open.pop();
    if (FORMS.includes(type)) open.push({ level: { form: type, groups: [], isGrouped: false }, depth, clause: 'head' });

    const current = open.at(-1);
    const isOutermost = current?.depth === depth;
    if (current && isOutermost) {
      const { level } = current;
      if (MODIFIERS.includes(type)) current.clause = type;
      else if (type === '{' && current.clause === 'head') current.clause = 'body';
      if (type === 'GROUP') level.isGrouped = true;
      if (current.clause === 'body' && type === '{') level.groups.push({ open: at, close: at });
      if (current.clause === 'body' && type === '}') level.groups[level.groups.length - 1].close = at;
    }
    if (current && AGGREGATES.includes(type)) current.level.isGrouped = true;
    const seesRows = current?.clause === 'GROUP' || brackets.includes(true, current?.depth);
    if (['{', '(', '['].includes(type)) brackets.push(type === '{' || AGGREGATES.includes(tokens[at - 1]?.type));
    return { level: current?.level, clause: current?.clause, isOutermost, seesRows };
  });
}
