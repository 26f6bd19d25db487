/** The data of the soak. Every answer about it can be worked out from these numbers. */
import { numberedTriples } from '../support/product.js';

export const ITEMS = 20_000;
export const GROUPS = 50;
export const WORDS = 1000;
export const ACCOUNTS = 20;
export const OPENING_BALANCE = 100;

export function range(length: number): number[] {
  return Array.from({ length }, (_, number) => number);
}

export function initialData(): string {
  const items = range(ITEMS).map(
    (item) => `<urn:item${item}> <urn:rank> ${item} ; <urn:group> <urn:group${item % GROUPS}> ;
      <urn:title> "an item about word${item % WORDS}" ; <urn:next> <urn:item${item + 1}> .\n`,
  );
  const accounts = range(ACCOUNTS).map((account) => `<urn:account${account}> <urn:balance> ${OPENING_BALANCE} .\n`);
  return [numberedTriples(1000), ...items, ...accounts].join('');
}
