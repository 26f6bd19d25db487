/** A search for text records, as every one of QLever's forms describes it. */
import type { PatternTerm } from '../../../../sparql/algebra/algebra.js';
import { unique, variablesAmong } from '../../../../sparql/algebra/variables.js';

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
}

export function variablesOfRecordSearch({ textVariable, scans }: RecordSearch): string[] {
  const names = scans.flatMap((scan) => [
    scan.kind === 'word' ? scan.matchVariable : variablesAmong([scan.entity]).at(0),
    scan.scoreVariable,
  ]);
  return unique([textVariable, ...names.filter((name) => name !== undefined)]);
}
