/** Reads and checks QLever's two corpus files. */
import type { Limits } from '../../../base/limits.js';
import { excerpt } from '../../../formats/problems.js';
import { ScanFault, TermScanner } from '../../../formats/readers/n-triples/term-scanner.js';
import { termKey } from '../../../rdf/term-key.js';
import { literal, namedNode, type Term } from '../../../rdf/terms.js';
import { QLEVER_RULE } from '../analysis/record-words.js';
import { type CorpusFile, type CorpusLine, readLines } from './corpus-lines.js';

const SCORE_FORM = /^\d+(\.\d*)?([eE][+-]?\d+)?$/;
const LANGUAGE_TAG = /@[a-zA-Z]+(-[a-zA-Z0-9]+)*/y;

export interface Occurrence {
  /** A word in lower case, or the `termKey` of an entity. */
  readonly token: string;
  readonly isEntity: boolean;
  readonly record: number;
  readonly score: number;
}

export interface CorpusDocument {
  readonly id: number;
  readonly text: string;
}

export async function* readWordsfile(file: CorpusFile, limits: Limits): AsyncGenerator<Occurrence[]> {
  let previous = 0;
  for await (const lines of readLines(file, 'wordsfile', limits)) {
    yield lines.map((line) => {
      const occurrence = readOccurrence(line, previous);
      previous = occurrence.record;
      return occurrence;
    });
  }
}

/** Passes over the lines whose text is empty. */
export async function* readDocsfile(file: CorpusFile, limits: Limits): AsyncGenerator<CorpusDocument[]> {
  let previous = -1;
  for await (const lines of readLines(file, 'docsfile', limits)) {
    yield lines.flatMap((line) => {
      const [field] = line.text.split('\t', 1);
      if (field === line.text && !/^\d+$/.test(field)) throw line.error('expected an id, a tab and the text');
      const id = line.number(field, 0, 'the id');
      if (id <= previous) throw line.error(`the id ${id} comes after ${previous}; the ids must ascend`);
      previous = id;
      const text = line.text.slice(field.length + 1);
      return text === '' ? [] : { id, text };
    });
  }
}

function readOccurrence(line: CorpusLine, previousRecord: number): Occurrence {
  const fields = line.text.trimEnd().split('\t');
  if (fields.length !== 4) {
    throw line.error(`expected 4 fields with tabs between (token, flag, record id, score), but found ${fields.length}`);
  }
  const [token, flag, id, score] = fields.map((field) => field.trim());
  const flagAt = fields[0].length + 1;
  const idAt = flagAt + fields[1].length + 1;
  if (token === '') throw line.error('the token is empty');
  if (flag !== '0' && flag !== '1') {
    throw line.error(`the flag must be 0 for a word or 1 for an entity, not ${excerpt(flag)}`, flagAt);
  }
  const record = line.number(id, idAt, 'the record id');
  if (record < previousRecord) {
    throw line.error(`the record id ${record} comes after ${previousRecord}; sort the lines by it`, idAt);
  }
  return {
    token: flag === '1' ? termKey(readEntity(token, line)) : QLEVER_RULE.normalize(token),
    isEntity: flag === '1',
    record,
    score: line.number(score, idAt + fields[2].length + 1, 'the score', SCORE_FORM),
  };
}

function readEntity(token: string, line: CorpusLine): Term {
  const scanner = new TermScanner(false, token);
  try {
    const entity = takeTerm(scanner);
    if (entity && scanner.peek() === '') return entity;
  } catch (error) {
    throw error instanceof ScanFault ? line.error(error.message, line.text.indexOf(token) + error.position) : error;
  }
  throw line.error(`an entity must be written as in N-Triples, such as <http://example.org/a>, not ${excerpt(token)}`);
}

function takeTerm(scanner: TermScanner): Term | undefined {
  if (scanner.peek() === '<') return namedNode(scanner.takeIri(false));
  if (scanner.peek() !== '"') return undefined;
  const text = scanner.takeString();
  if (scanner.take(/\^\^(?=<)/y)) return literal(text, namedNode(scanner.takeIri(false)));
  const tag = scanner.take(LANGUAGE_TAG);
  return tag ? literal(text, tag.slice(1).toLowerCase()) : literal(text);
}
