/** A filter that lets only some IRIs through can guide the look-ups, just as a VALUES of them would. */
import type { Term } from '../../../rdf/terms.js';
import type { Expression, Pattern } from '../../algebra/algebra.js';

interface Choice {
  readonly variable: string;
  readonly terms: readonly Term[];
}

/** The table of all values that the condition accepts, if it is about one of these variables. */
export function acceptedValues(condition: Expression, variables: readonly string[]): Pattern | undefined {
  const choice = choiceOf(condition);
  if (!choice || !variables.includes(choice.variable)) return undefined;
  const distinct = new Map(choice.terms.map((term) => [term.value, term]));
  return { kind: 'values', variables: [choice.variable], rows: Array.from(distinct.values(), (term) => [term]) };
}

function choiceOf(condition: Expression): Choice | undefined {
  if (condition.kind !== 'builtin') return undefined;
  const { name, args } = condition;
  if (name === 'in') return choiceAmong(args[0], args.slice(1));
  if (name === '=' || name === 'sameterm') return choiceAmong(args[0], [args[1]]) ?? choiceAmong(args[1], [args[0]]);
  if (name !== '||') return undefined;

  const choices = args.map(choiceOf).filter((choice) => choice !== undefined);
  const variable = choices.at(0)?.variable;
  if (variable === undefined || choices.length < args.length) return undefined;
  if (choices.some((choice) => choice.variable !== variable)) return undefined;
  return { variable, terms: choices.flatMap(({ terms }) => terms) };
}

/** An IRI is equal to nothing but itself. A literal may be equal to one that is written differently. */
function choiceAmong(value: Expression, members: readonly Expression[]): Choice | undefined {
  const terms = members.flatMap((member) =>
    member.kind === 'constant' && member.term.termType === 'NamedNode' ? [member.term] : [],
  );
  return value.kind === 'variable' && terms.length === members.length ? { variable: value.name, terms } : undefined;
}
