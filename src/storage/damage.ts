import { StorageError } from '../base/errors.js';

const LEAD = 'the store is damaged: ';

export function damagedStore(problem: string, options?: ErrorOptions): StorageError {
  return new StorageError(LEAD + problem, options);
}

/** The error's words, for a list that is all about damage. */
export function describeDamage({ message }: Error): string {
  return message.startsWith(LEAD) ? message.slice(LEAD.length) : message;
}
