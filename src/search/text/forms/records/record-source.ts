/** What the literals of an index and a corpus have in common. */

/** One row of a scan in one record: a word or the id of an entity, and its explicit score. */
export interface Match {
  readonly value: string | number;
  readonly score: number;
}

export interface FoundRecord {
  readonly origin: 'corpus' | 'literal';
  /** That of the wordsfile, or the literal's. */
  readonly id: number;
  readonly text: string;
  /** For each scan of the search. None is empty. */
  readonly matches: readonly (readonly Match[])[];
}

/** What is known beforehand, as ascending ids. */
export interface Restriction {
  readonly records?: Uint32Array;
  /** For each scan that is for an entity which is fixed or already bound. */
  readonly entities: readonly (Uint32Array | undefined)[];
}

/** One search in one snapshot. */
export interface RecordSource {
  readonly origin: FoundRecord['origin'];
  /** At least as many records as hold the words. */
  estimate(): Promise<number>;
  /** In ascending order, some at a time. */
  find(restriction: Restriction): AsyncGenerator<FoundRecord[]>;
}

export const RECORDS_PER_FETCH = 512;
