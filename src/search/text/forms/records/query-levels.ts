/** Tells, before parsing, to which query or sub-select each token belongs, and to which of its clauses. */
import type { Token } from '../../../../sparql/syntax/tokenizer.js';

const FORMS = ['SELECT', 'ASK', 'CONSTRUCT', 'DESCRIBE'];
const MODIFIERS = ['GROUP', 'HAVING', 'ORDER', 'LIMIT', 'OFFSET', 'VALUES'];

export interface QueryLevel {
  readonly form: string;
  /** The places of the braces of its template, if it has one, and of its WHERE. */
  readonly groups: { readonly open: number; close: number }[];
  hasGroupBy: boolean;
}

export interface TokenPlace {
  readonly level?: QueryLevel;
  /** `head`, `body`, or the first keyword of a modifier. */
  readonly clause?: string;
  /** In no bracket that its level has opened. */
  readonly isOutermost: boolean;
}

export function placesOf(tokens: readonly Token[]): TokenPlace[] {
  const open: { readonly level: QueryLevel; readonly depth: number; clause: string }[] = [];
  let depth = 0;
  return tokens.map(({ type }, at) => {
    if (['}', ')', ']'].includes(type)) depth--;
    while (depth < (open.at(-1)?.depth ?? -Infinity)) open.pop();
    if (FORMS.includes(type))
      open.push({ level: { form: type, groups: [], hasGroupBy: false }, depth, clause: 'head' });

    const current = open.at(-1);
    const isOutermost = current?.depth === depth;
    if (current && isOutermost) {
      const { level } = current;
      if (MODIFIERS.includes(type)) current.clause = type;
      else if (type === '{' && current.clause === 'head') current.clause = 'body';
      if (type === 'GROUP') level.hasGroupBy = true;
      if (current.clause === 'body' && type === '{') level.groups.push({ open: at, close: at });
      if (current.clause === 'body' && type === '}') level.groups[level.groups.length - 1].close = at;
    }
    if (['{', '(', '['].includes(type)) depth++;
    return { level: current?.level, clause: current?.clause, isOutermost };
  });
}
