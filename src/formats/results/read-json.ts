import { DataError } from '../../base/errors.js';
import { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import { makeVisible } from '../characters.js';
import { isJsonObject, type JsonObject } from '../json/json-value.js';
import { describedTerm, type ResultsDocument, type Solution, type TermDescription } from './results-document.js';

/** SPARQL 1.1 Query Results JSON Format. */
export function readJson(content: string): ResultsDocument {
  const { head = {}, results, boolean } = objectAt('the document', parse(content));
  if (typeof boolean === 'boolean') return { variables: [], value: boolean };

  const { vars = [] } = objectAt('"head"', head);
  const { bindings } = objectAt('"results"', results);
  const blankNodes = new BlankNodeScope();
  return {
    variables: arrayAt('"vars"', vars).map((name) => stringAt('a variable', name)),
    solutions: arrayAt('"bindings"', bindings).map((solution) => readSolution(solution, blankNodes)),
  };
}

function parse(content: string): unknown {
  try {
    return JSON.parse(content);
  } catch (cause) {
    throw new DataError(`the SPARQL results are cut short or not JSON (${makeVisible(String(cause))})`, { cause });
  }
}

function readSolution(solution: unknown, blankNodes: BlankNodeScope): Solution {
  const bindings = Object.entries(objectAt('a solution', solution));
  return new Map(bindings.map(([name, term]) => [name, describedTerm(describe(term), blankNodes)]));
}

function describe(term: unknown): TermDescription {
  const { type, value, 'xml:lang': language = '', datatype = '' } = objectAt('a binding', term);
  return {
    type: stringAt('"type"', type),
    value: type === 'triple' ? '' : stringAt('"value"', value),
    language: stringAt('"xml:lang"', language),
    datatype: stringAt('"datatype"', datatype),
  };
}

function objectAt(where: string, value: unknown): JsonObject {
  return isJsonObject(value) ? value : fail(where, 'an object');
}

function arrayAt(where: string, value: unknown): unknown[] {
  return Array.isArray(value) ? value : fail(where, 'an array');
}

function stringAt(where: string, value: unknown): string {
  return typeof value === 'string' ? value : fail(where, 'a string');
}

function fail(where: string, expected: string): never {
  throw new DataError(`in SPARQL results, ${where} must be ${expected}`);
}
