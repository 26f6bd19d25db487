import { statSync } from 'node:fs';
import type { Endpoint } from '../../host/endpoint.js';
import { storeFileIn } from '../../storage/backends/lmdb/store-file.js';
import { reportWarnings } from '../output/report.js';
import type { Target } from '../target/target.js';
import { locationOptionsOf, type TargetFlags } from '../target/with-target.js';

/** Keeps a location open for reading, so that a query finds the cache of the one before. That hinders no other process. */
export class KeptReader {
  #kept: { readonly store: string; readonly endpoint: Endpoint } | undefined;

  async endpointFor(flags: TargetFlags & { readonly endpoint?: undefined }, quiet: boolean): Promise<Target> {
    const store = storeAt(flags.location);
    if (this.#kept?.store === store) return this.#kept.endpoint;
    await this.close();
    const { openEndpoint } = await import('../../host/open-endpoint.js');
    // The signal is one statement's, and the endpoint outlasts it.
    const options = { ...locationOptionsOf(flags), signal: undefined, readOnly: true };
    const { endpoint, warnings } = await openEndpoint(options);
    this.#kept = { store, endpoint };
    if (!quiet) reportWarnings(warnings);
    return endpoint;
  }

  /** Must come before this process opens the store in any other way. */
  async close(): Promise<void> {
    const kept = this.#kept;
    this.#kept = undefined;
    await kept?.endpoint.close();
  }
}

/** Differs once the store has been compacted, restored, or dropped and made anew. */
function storeAt(location: string): string {
  const file = storeFileIn(location);
  return file === undefined ? location : `${file} ${statSync(file, { throwIfNoEntry: false })?.ino}`;
}
