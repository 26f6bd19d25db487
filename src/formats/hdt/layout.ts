/** What the reader and the writer of HDT agree on. Only the standard variant is known: see docs/formats.md. */
import { startsWithBytes } from '../../base/bytes.js';

export const HDT_SIGNATURE = '$HDT';

/** A control block announces each of the four main parts. */
export interface ControlBlock {
  readonly type: number;
  readonly format: string;
}

export const HDT_NAMESPACE = 'http://purl.org/HDT/hdt#';

export const FILE_BLOCK: ControlBlock = { type: 1, format: `<${HDT_NAMESPACE}HDTv1>` };
export const HEADER_BLOCK: ControlBlock = { type: 2, format: 'ntriples' };
export const DICTIONARY_BLOCK: ControlBlock = { type: 3, format: `<${HDT_NAMESPACE}dictionaryFour>` };
export const TRIPLES_BLOCK: ControlBlock = { type: 4, format: `<${HDT_NAMESPACE}triplesBitmap>` };

/** The first byte of a part says how it is encoded. */
export const PLAIN_BITMAP = 1;
export const LOG_ARRAY = 1;
export const FRONT_CODED = 2;

const FIRST_TEXT_BYTE = 0x09;

export const SPO_ORDER = '1';

/** A vbyte has seven bits a byte, the lowest first, and this bit set on its last byte. */
export const LAST_VBYTE = 0x80;

/** No text starts with the signature and then the type of a control block. */
export function startsAsHdt(bytes: Uint8Array): boolean {
  return startsWithBytes(bytes, HDT_SIGNATURE) && !(bytes[HDT_SIGNATURE.length] >= FIRST_TEXT_BYTE);
}

export interface Sections<Section> {
  /** The terms that are both subjects and objects. They have the first ids in either role. */
  readonly shared: Section;
  readonly subjects: Section;
  readonly predicates: Section;
  readonly objects: Section;
}
