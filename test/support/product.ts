/** Files, data and queries for the tests that drive the whole product. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export function writeFile(directory, name, content) {
  const path = join(directory, name);
  writeFileSync(path, content);
  return path;
}

/** N-Triples for the subjects `<urn:s0>` and up. */
export function numberedTriples(count, predicate = 'urn:number') {
  return Array.from({ length: count }, (_, number) => `<urn:s${number}> <${predicate}> "${number}" .\n`).join('');
}

/** Over a thousand numbered triples, this runs for hours and sends nothing. */
export const ENDLESS_QUERY = `SELECT (COUNT(*) AS ?n) {
  ?a <urn:number> ?w . ?b <urn:number> ?x . ?c <urn:number> ?y . ?d <urn:number> ?z FILTER(CONCAT(?w, ?x, ?y, ?z) = "")
}`;

/** Over a thousand numbered triples, this has a billion rows. */
export const HUGE_QUERY = 'SELECT * { ?a <urn:number> ?x . ?b <urn:number> ?y . ?c <urn:number> ?z }';
