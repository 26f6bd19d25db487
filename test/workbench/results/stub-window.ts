/** Import this first. The modules that call the server look for a stored token as they load. */
import { vi } from 'vitest';

vi.stubGlobal('location', new URL('http://localhost/'));
vi.stubGlobal('addEventListener', () => {});
