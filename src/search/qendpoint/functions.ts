/** qEndpoint's two functions that give one value. */
import { literal, type Term } from '../../rdf/terms.js';
import { doubleLiteral, numberOf } from '../../rdf/xsd/literals.js';
import { isMoment, valueOf } from '../../rdf/xsd/value.js';
import { formatDate } from './date-pattern.js';

export const QANSWER_NAMESPACE = 'http://qanswer.eu/function/';

export const QENDPOINT_FUNCTIONS = {
  'http://the-qa-company.com/qendpoint/#log': logarithm,
  [`${QANSWER_NAMESPACE}parse_date`]: parseDate,
};

function logarithm(...args: Term[]): Term | undefined {
  const value = numberOf(args[0]);
  const base = args.length === 1 ? 10 : numberOf(args[1]);
  if (args.length > 2 || value === undefined || base === undefined) return undefined;
  if (value <= 0 || base <= 0 || base === 1) return undefined;
  // A quotient of logarithms misses even the powers of its base.
  if (base === 10) return doubleLiteral(Math.log10(value));
  return doubleLiteral(base === 2 ? Math.log2(value) : Math.log(value) / Math.log(base));
}

/** Despite its name, it writes a date by a pattern. */
function parseDate(...args: Term[]): Term | undefined {
  const [date, pattern] = args;
  if (args.length !== 2 || date.termType !== 'Literal' || pattern.termType !== 'Literal') return undefined;
  const value = valueOf(date);
  const text = isMoment(value) ? formatDate(value, pattern.value) : undefined;
  return text === undefined ? undefined : literal(text);
}
