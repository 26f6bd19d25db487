/**
 * A tree's texts are stored as UTF-8, in which a character below 128 takes one byte. So seven bytes become eight such
 * characters: first their high bits, then the rest of each. That adds a seventh, where base64 would add a third.
 */
const GROUP_BYTES = 7;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function bytesToText(bytes: Uint8Array): string {
  const characters = new Uint8Array(bytes.length + Math.ceil(bytes.length / GROUP_BYTES));
  let next = 0;
  for (let start = 0; start < bytes.length; start += GROUP_BYTES) {
    const head = next++;
    const end = Math.min(bytes.length, start + GROUP_BYTES);
    for (let index = start; index < end; index++) {
      characters[head] |= (bytes[index] >> 7) << (index - start);
      characters[next++] = bytes[index] & 0x7f;
    }
  }
  return decoder.decode(characters);
}

export function textToBytes(text: string): Uint8Array {
  const characters = encoder.encode(text);
  const bytes = new Uint8Array(characters.length - Math.ceil(characters.length / (GROUP_BYTES + 1)));
  let next = 0;
  for (let start = 0; start < bytes.length; start += GROUP_BYTES) {
    const highBits = characters[next++];
    const end = Math.min(bytes.length, start + GROUP_BYTES);
    for (let index = start; index < end; index++) {
      bytes[index] = characters[next++] | (((highBits >> (index - start)) & 1) << 7);
    }
  }
  return bytes;
}
