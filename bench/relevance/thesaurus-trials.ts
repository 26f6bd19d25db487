/** What a user of a thesaurus would type, and what must then be found. A test runs a sample of the same trials. */
import { search } from './searchable.js';

/** Singular and plural. Each is tried wherever it is a whole preferred label, by searching for the other. */
export const GERMAN_NOUNS = [
  'Steuer Steuern',
  'Bank Banken',
  'Zoll Zölle',
  'Markt Märkte',
  'Preis Preise',
  'Lohn Löhne',
  'Kredit Kredite',
  'Aktie Aktien',
  'Krankenhaus Krankenhäuser',
  'Gewerkschaft Gewerkschaften',
  'Hochschule Hochschulen',
  'Kind Kinder',
  'Frau Frauen',
  'Buch Bücher',
  'Hafen Häfen',
  'Stadt Städte',
  'Kino Kinos',
  'Recht Rechte',
  'Zeit Zeiten',
  'Investition Investitionen',
].map((pair) => pair.split(' '));

const LABELS_PER_TYPED_LABEL = 50;

/** Tries every `stride`th label. Gives, for each kind of trial, how many were made and the texts that failed. */
export async function tryThesaurus(repository, stride) {
  const labels = await preferredLabels(repository);
  const sample = everyNth(labels, stride);
  const owners = await ownersOfLiterals(repository);
  const finds = async (text, concept, syntax) =>
    (await search(repository, text, { syntax, subject: concept })).length > 0;

  return {
    'a label ranks a subject that has it first': await run(sample, async ({ text }) => {
      const [first] = await search(repository, text, { syntax: 'plain', limit: 1 });
      return owners.get(text).includes(first);
    }),
    'a label finds its concept': await run(sample, ({ text, concept }) => finds(text, concept, 'plain')),
    'a typed prefix finds its concept': await run(
      everyNth(sample, LABELS_PER_TYPED_LABEL).flatMap(typedPrefixes),
      ({ text, concept }) => finds(text, concept, 'typeahead'),
    ),
    'a German plural or singular finds the other': await run(labels.flatMap(otherGermanNumber), ({ text, concept }) =>
      finds(text, concept, 'lucene'),
    ),
    'French without accents finds its concept': await run(sample.flatMap(frenchWithoutAccents), ({ text, concept }) =>
      finds(text, concept, 'typeahead'),
    ),
  };
}

async function run(trials, passes) {
  const failed = [];
  for (const trial of trials) {
    if (!(await passes(trial))) failed.push(trial.text);
  }
  return { tried: trials.length, failed };
}

async function preferredLabels(repository) {
  const result = await repository.query(`SELECT ?concept ?label {
    ?concept <http://www.w3.org/2004/02/skos/core#prefLabel> ?label FILTER isIRI(?concept)
  } ORDER BY ?concept LANG(?label)`);
  return (await result.toArray()).map((row) => {
    const { value, language } = row.get('label');
    return { concept: row.get('concept').value, text: value, language };
  });
}

async function ownersOfLiterals(repository) {
  const owners = new Map();
  for await (const row of await repository.query('SELECT ?s ?o { ?s ?p ?o FILTER isLiteral(?o) }')) {
    const text = row.get('o').value;
    if (!owners.has(text)) owners.set(text, []);
    owners.get(text).push(row.get('s').value);
  }
  return owners;
}

function everyNth(items, stride) {
  return items.filter((_, place) => place % stride === 0);
}

function typedPrefixes({ text, concept }) {
  const characters = [...text];
  return characters.map((_, last) => ({ concept, text: characters.slice(0, last + 1).join('') }));
}

function otherGermanNumber({ text, language, concept }) {
  const pair = language === 'de' ? GERMAN_NOUNS.find((forms) => forms.includes(text)) : undefined;
  return pair ? [{ concept, text: pair.find((form) => form !== text) }] : [];
}

function frenchWithoutAccents({ text, language, concept }) {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '');
  return language === 'fr' && plain !== text ? [{ concept, text: plain }] : [];
}
