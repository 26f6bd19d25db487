/** The checksums of a string's UTF-8 bytes. */
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { literal } from '../../rdf/terms.js';
import { type Builtin, type Builtins, unary } from './evaluator.js';
import { asSimpleString } from './string-arguments.js';

function checksum(hash: (bytes: Uint8Array) => Uint8Array): Builtin {
  return unary((term) => asSimpleString(term) && literal(bytesToHex(hash(utf8ToBytes(term.value)))));
}

export const HASH_FUNCTIONS: Builtins = {
  md5: checksum(md5),
  sha1: checksum(sha1),
  sha256: checksum(sha256),
  sha384: checksum(sha384),
  sha512: checksum(sha512),
};
