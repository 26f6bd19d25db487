/** The first eight bytes of a text as two numbers. They sort as the texts do, so a radix sort can take their place. */

const HEAD_BYTES = 8;
/** With room for the rest of a character that is cut off. */
const bytes = new Uint8Array(HEAD_BYTES + 2);
const view = new DataView(bytes.buffer);

export interface TextHead {
  readonly high: number;
  readonly low: number;
  /** Whether all of the text fits. */
  readonly isComplete: boolean;
}

/** Each UTF-16 code unit is written as UTF-8 would write it. `padding` is the byte that follows a short text. */
export function headOf(text: string, padding = 0): TextHead {
  let length = 0;
  let offset = 0;
  for (; offset < text.length && length < HEAD_BYTES; offset++) {
    const unit = text.charCodeAt(offset);
    if (unit < 0x80) {
      bytes[length++] = unit;
      continue;
    }
    if (unit >= 0x800) bytes[length++] = 0xe0 | (unit >> 12);
    bytes[length++] = (unit >= 0x800 ? 0x80 : 0xc0) | ((unit >> 6) & 0x3f);
    bytes[length++] = 0x80 | (unit & 0x3f);
  }
  const isComplete = offset === text.length && length <= HEAD_BYTES;
  while (length < HEAD_BYTES) bytes[length++] = padding;
  return { high: view.getUint32(0), low: view.getUint32(4), isComplete };
}
