/** A search for text records, as every one of QLever's forms describes it. */
import type { PatternTerm } from '../../../../sparql/algebra/algebra.js';
import { unique, variablesAmong } from '../../../../sparql/algebra/variables.js';
import { showTerm } from '../../../arguments/pattern-terms.js';

export type RecordScan =
  | {
      readonly kind: 'word';
      /** Without the star of a prefix. */
      readonly term: string;
      readonly isPrefix: boolean;
      readonly matchVariable?: string;
      readonly scoreVariable?: string;
    }
  | { readonly kind: 'entity'; readonly entity: PatternTerm; readonly scoreVariable?: string };

/** Scans that are joined on one text variable. At least one is for a word. */
export interface RecordSearch {
  readonly textVariable: string;
  readonly scans: readonly RecordScan[];
  readonly indexId?: string;
  /** `TEXTLIMIT` holds for `ql:contains-entity`, and not for the service. */
  readonly obeysTextLimit?: boolean;
  /** How many records to keep for each choice of entities. */
  readonly textLimit?: number;
  /** Receives the sum of a row's scores. */
  readonly totalVariable?: string;
}

export type WordScan = Extract<RecordScan, { kind: 'word' }>;

export function wordScan(written: string): WordScan {
  return { kind: 'word', term: written.replace(/\*$/, ''), isPrefix: written.endsWith('*') };
}

/** The variable that receives a scan's word or entity. */
export function valueVariable(scan: RecordScan): string | undefined {
  return scan.kind === 'word' ? scan.matchVariable : variablesAmong([scan.entity]).at(0);
}

export function variablesOfRecordSearch({ textVariable, scans, totalVariable }: RecordSearch): string[] {
  const names = [...scans.flatMap((scan) => [valueVariable(scan), scan.scoreVariable]), totalVariable];
  return unique([textVariable, ...names.filter((name) => name !== undefined)]);
}

export function describeRecordSearch({ scans, textLimit }: RecordSearch): string {
  const limit = textLimit === undefined ? '' : `, TEXTLIMIT ${textLimit}`;
  return `textSearch: ${scans.map(describeScan).join(', ')}${limit}`;
}

function describeScan(scan: RecordScan): string {
  if (scan.kind === 'entity') return `entity ${showTerm(scan.entity)}`;
  return `word ${JSON.stringify(scan.isPrefix ? `${scan.term}*` : scan.term)}`;
}
