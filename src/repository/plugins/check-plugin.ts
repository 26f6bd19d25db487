/** Plug-ins are often plain JavaScript, so their shape is checked before any of them runs. */
import { UsageError } from '../../base/errors.js';
import { nearestWord } from '../../model/did-you-mean.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import type { Plugin } from './plugin.js';

/** Gives what is wrong with the value at this path. */
type Check = (value: unknown, path: string) => string[];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function must(wanted: string, test: (value: unknown) => boolean): Check {
  return (value, path) => (test(value) ? [] : [`${path} must be ${wanted}`]);
}

function matching(wanted: string, pattern: RegExp): Check {
  return must(wanted, (value) => typeof value === 'string' && pattern.test(value));
}

function listOf(check: Check, fewest: 0 | 1 = 0): Check {
  return (value, path) => {
    if (!Array.isArray(value)) return [`${path} must be an array`];
    if (value.length < fewest) return [`${path} must not be empty`];
    return value.flatMap((item, at) => check(item, `${path}[${at}]`));
  };
}

function objectWith(fields: Record<string, Check>): Check {
  return (value, path) =>
    isObject(value)
      ? Object.entries(fields).flatMap(([key, check]) => check(value[key], `${path}.${key}`))
      : [`${path} must be an object`];
}

const FUNCTION = must('a function', (value) => typeof value === 'function');
const IRI = must('an absolute IRI', (value) => typeof value === 'string' && isAbsoluteIri(value));
const NAME = matching('a text that is not empty', /\S/);

const FUNCTIONS_BY_IRI: Check = (value, path) =>
  isObject(value)
    ? Object.entries(value).flatMap(([iri, item]) => [
        ...IRI(iri, `the key "${iri}" of ${path}`),
        ...FUNCTION(item, `${path}["${iri}"]`),
      ])
    : [`${path} must be an object of functions by IRI`];

const KIND = objectWith({
  type: IRI,
  schema: must(
    'made by nodeSchema()',
    (value) => isObject(value) && isObject(value.properties) && Array.isArray(value.required),
  ),
  define: FUNCTION,
  apply: FUNCTION,
  countEntries: FUNCTION,
  extension: FUNCTION,
});

const PARSER = objectWith({
  name: NAME,
  mediaTypes: listOf(matching('a media type in lower case, such as "text/csv"', /^[a-z0-9.+-]+\/[a-z0-9.+-]+$/), 1),
  extensions: listOf(matching('in lower case and without the dot, such as "csv"', /^[a-z0-9][a-z0-9._-]*$/)),
  parse: FUNCTION,
});

const ABILITIES: Record<Exclude<keyof Plugin, 'name'>, Check> = {
  kinds: listOf(KIND),
  functions: FUNCTIONS_BY_IRI,
  aggregates: FUNCTIONS_BY_IRI,
  parsers: listOf(PARSER),
  rewrite: FUNCTION,
};

/** @param origin What to call it in the error, such as its file. */
export function checkPlugin(plugin: unknown, origin: string): asserts plugin is Plugin {
  const problems = problemsOf(plugin);
  if (problems.length > 0) throw new UsageError(`the plug-in ${origin} has the wrong shape: ${problems.join('; ')}`);
}

function problemsOf(plugin: unknown): string[] {
  const known = Object.keys(ABILITIES);
  if (!isObject(plugin)) return [`it must be an object with a name and any of ${known.join(', ')}`];
  const problems = NAME(plugin.name, 'name');
  for (const [key, check] of Object.entries(ABILITIES)) {
    if (plugin[key] !== undefined) problems.push(...check(plugin[key], key));
  }
  for (const key of Object.keys(plugin).filter((key) => key !== 'name' && !known.includes(key))) {
    const nearest = nearestWord(key, known);
    problems.push(`"${key}" is unknown (${nearest ? `did you mean "${nearest}"?` : `use ${known.join(', ')}`})`);
  }
  return problems;
}
