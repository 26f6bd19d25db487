import type { Prefixes } from '../rdf/prefixes.js';

/** Turns IRIs into prefixed names, and remembers the prefixes that it needed, so that only those are declared. */
export class IriShortener {
  readonly used = new Map<string, string>();
  readonly #longestFirst: readonly (readonly [string, string])[];
  readonly #isLocalName: (text: string) => boolean;

  constructor(prefixes: Prefixes, isLocalName: (text: string) => boolean) {
    this.#longestFirst = Object.entries(prefixes).sort(([, left], [, right]) => right.length - left.length);
    this.#isLocalName = isLocalName;
  }

  shorten(iri: string): string | undefined {
    for (const [prefix, namespace] of this.#longestFirst) {
      // Most namespaces start alike, so their last character tells sooner.
      const last = namespace.length - 1;
      if (iri[last] !== namespace[last] || !iri.startsWith(namespace)) continue;
      const localName = iri.slice(namespace.length);
      if (!this.#isLocalName(localName)) continue;
      this.used.set(prefix, namespace);
      return `${prefix}:${localName}`;
    }
    return undefined;
  }
}
