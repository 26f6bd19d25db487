import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { readTerms } from './model-api.js';

const MODEL_TERM = /(?<![\w:?$-])(mdlc|search):\w*/;

let options: Completion[] | undefined;

async function completeTerm(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(MODEL_TERM);
  const { name: token } = syntaxTree(context.state).resolveInner(context.pos, -1);
  if (!typed || token === 'comment' || token === 'string') return null;
  options ??= (await readTerms()).map(({ name, descriptions }) => ({ label: name, info: descriptions.join(' ') }));
  return { from: typed.from, options, validFor: /^\w+:\w*$/ };
}

export const termCompletion = autocompletion({ override: [completeTerm], icons: false });
