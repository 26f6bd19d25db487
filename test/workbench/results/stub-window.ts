/** The modules that call the server look for a stored token as they load, so import them after this call. */
import { afterAll, vi } from 'vitest';

export function stubWindow() {
  vi.stubGlobal('location', new URL('http://localhost/'));
  vi.stubGlobal('addEventListener', () => {});
  afterAll(() => vi.unstubAllGlobals());
}
