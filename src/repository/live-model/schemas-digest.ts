import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { BRANCH_SCHEMA, FILTER_SCHEMAS, MAIN_SCHEMA, STRUCTURE_SCHEMAS } from '../../model/structure-schemas.js';
import { BUILT_IN_PLUGINS } from '../plugins/built-in-plugins.js';

const DIGEST_BYTES = 8;
const WORDING = ['description', 'title'];

let digest: string | undefined;

/** Stands for all that the built-in schemas ask of a model, but not for their wording. */
export function builtInSchemasDigest(): string {
  return (digest ??= digestOfSchemas());
}

function digestOfSchemas(): string {
  const ofKinds = BUILT_IN_PLUGINS.flatMap(({ kinds = [] }) => kinds).map(({ type, schema }) => [type, schema]);
  const schemas = [MAIN_SCHEMA, BRANCH_SCHEMA, STRUCTURE_SCHEMAS, FILTER_SCHEMAS, ofKinds];
  const text = JSON.stringify(schemas, (key, value: unknown) => (WORDING.includes(key) ? undefined : value));
  return bytesToHex(sha256(utf8ToBytes(text)).subarray(0, DIGEST_BYTES));
}
