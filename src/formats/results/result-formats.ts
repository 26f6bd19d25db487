import { bareMediaType } from '../media-type.js';
import type { ResultsAnswer } from './answer.js';
import { writeBinary } from './write-binary.js';
import { writeCsv, writeSpreadsheetCsv, writeTsv } from './write-delimited.js';
import type { Piece } from './write-document.js';
import { writeJson } from './write-json.js';
import { type TableOptions, writeTable } from './write-table.js';
import { writeXml } from './write-xml.js';

export type ResultFormatName = 'json' | 'xml' | 'csv' | 'tsv' | 'table' | 'binary' | 'spreadsheet';

export interface ResultFormat {
  readonly name: ResultFormatName;
  /** The registered one comes first. */
  readonly mediaTypes: readonly string[];
  /** If the batches throw, so does this, and the document is left unclosed. Only `table` reads the options. */
  readonly write: (answer: ResultsAnswer, options?: TableOptions) => AsyncIterable<Piece>;
}

/** In order of preference. */
export const RESULT_FORMATS: readonly ResultFormat[] = [
  {
    name: 'json',
    mediaTypes: ['application/sparql-results+json', 'application/json'],
    write: (answer) => writeJson(answer),
  },
  { name: 'xml', mediaTypes: ['application/sparql-results+xml', 'application/xml', 'text/xml'], write: writeXml },
  { name: 'csv', mediaTypes: ['text/csv'], write: writeCsv },
  { name: 'tsv', mediaTypes: ['text/tab-separated-values'], write: writeTsv },
  { name: 'table', mediaTypes: ['text/plain'], write: writeTable },
  { name: 'binary', mediaTypes: ['application/x-binary-rdf-results-table'], write: writeBinary },
  { name: 'spreadsheet', mediaTypes: ['text/x-spreadsheet-csv'], write: writeSpreadsheetCsv },
];

export function resultFormatByName(name: string): ResultFormat | undefined {
  return RESULT_FORMATS.find((format) => format.name === name.toLowerCase());
}

/** Parameters such as `charset` are ignored. */
export function resultFormatByMediaType(mediaType: string): ResultFormat | undefined {
  return RESULT_FORMATS.find((format) => format.mediaTypes.includes(bareMediaType(mediaType)));
}
