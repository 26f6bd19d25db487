/** Runs the acceptance cases in the JSON files of the folder that `TRIMARAN_CASES` names. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser } from 'n3';
import { expect, onTestFinished } from 'vitest';
import { termToNTriples } from '../../src/formats/term-syntax.js';
import { ModelError, Repository, TrimaranError } from '../../src/index.js';

const FOLDER = process.env.TRIMARAN_CASES;

export const ACCEPTANCE_CASES = (FOLDER ? readdirSync(FOLDER) : [])
  .filter((name) => name.endsWith('.json'))
  .flatMap((name) => JSON.parse(readFileSync(join(FOLDER, name), 'utf8')));

/** `options` go to `Repository.open`. */
export async function runCase({ model, modelError, words, docs, data, steps }, options) {
  const opening = Repository.open({ ...options, model: model && { text: model }, onWarning: () => {} });
  if (modelError) return expect(opening).rejects.toThrow(ModelError);
  const repository = await opening;
  onTestFinished(() => repository.close());

  if (words || docs)
    await repository.loadCorpus({ words: words && { content: words }, docs: docs && { content: docs } });
  if (data) await repository.load({ content: data, syntax: 'trig' });
  for (const step of steps) {
    const outcome = runStep(repository, step);
    if (step.error) await expect(outcome).rejects.toSatisfy(isFaultOfRequest);
    else if (step.query) expect(comparable(await outcome, step)).toEqual(comparable(step.rows.map(parsedRow), step));
    else await outcome;
  }
}

const isFaultOfRequest = (error) => error instanceof TrimaranError && /^(Query|Data|Usage)Error$/.test(error.name);

async function runStep(repository, { reindex, update, query }) {
  if (reindex) return repository.reindex();
  if (update) return repository.update(update);
  const rows = await (await repository.query(query)).toArray();
  return rows.map((row) => row.toObject());
}

function parsedRow(row) {
  const termOf = (text) => new Parser().parse(`<urn:s> <urn:p> ${text} .`)[0].object;
  return Object.fromEntries(Object.entries(row).map(([name, text]) => [name, termOf(text)]));
}

/** The values of the variable `relabel` only group the rows. */
function comparable(rows, { ordered, relabel }) {
  const textOf = (row) => {
    const names = Object.keys(row).filter((name) => name !== relabel);
    return names
      .sort()
      .map((name) => `?${name}=${termToNTriples(row[name])}`)
      .join(' ');
  };
  if (!relabel) return ordered ? rows.map(textOf) : rows.map(textOf).sort();
  const labels = [...new Set(rows.map((row) => row[relabel].value))];
  const groups = labels.map((label) => rows.filter((row) => row[relabel].value === label));
  return groups.map((group) => group.map(textOf).sort().join(' | ')).sort();
}
