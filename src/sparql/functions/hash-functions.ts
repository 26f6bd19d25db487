/** The checksums of a string's UTF-8 bytes. */
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { literal } from '../../rdf/terms.js';
import { type Builtin, type Builtins, unary } from './evaluator.js';
import { asSimpleString } from './string-arguments.js';

const BYTES_BETWEEN_CHECKS = 2 ** 18;

interface Hash {
  create(): { update(bytes: Uint8Array): unknown; digest(): Uint8Array };
}

function checksum(hash: Hash): Builtin {
  return unary((term, { checkDeadline }) => {
    if (!asSimpleString(term)) return undefined;
    const bytes = utf8ToBytes(term.value);
    const state = hash.create();
    for (let start = 0; start < bytes.length; start += BYTES_BETWEEN_CHECKS) {
      if (start > 0) checkDeadline();
      state.update(bytes.subarray(start, start + BYTES_BETWEEN_CHECKS));
    }
    return literal(bytesToHex(state.digest()));
  });
}

export const HASH_FUNCTIONS: Builtins = {
  md5: checksum(md5),
  sha1: checksum(sha1),
  sha256: checksum(sha256),
  sha384: checksum(sha384),
  sha512: checksum(sha512),
};
