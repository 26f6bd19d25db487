import type { Deadline } from '../../base/deadline.js';
import type { ReadOptions } from '../../formats/read-rdf.js';
import type { RemoteAccess } from './remote-access.js';

const JSON_LD = 'application/ld+json';
const ACCEPT = `${JSON_LD}, application/json;q=0.9, */*;q=0.1`;

/** Lets a JSON-LD document's contexts reach what LOAD may reach, and no more. */
export function contextLoader(remote: RemoteAccess, deadline: Deadline): ReadOptions['loadContext'] {
  return (url) => remote.get(url, { accept: ACCEPT, jsonAlternate: JSON_LD, deadline });
}
