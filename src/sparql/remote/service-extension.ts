import { rewritePattern } from '../algebra/traverse.js';
import type { Extension } from '../extension.js';
import type { RemoteAccess } from './remote-access.js';
import { ServiceClient } from './service-client.js';
import { ServiceOperator } from './service-operator.js';

/** Claims every SERVICE that is left, so it goes after the extensions that answer service IRIs of their own. */
export function serviceExtension(remote: RemoteAccess): Extension {
  return {
    rewrite(pattern, context) {
      const client = new ServiceClient(remote, context);
      return rewritePattern(pattern, (part) =>
        part.kind === 'service' ? { kind: 'custom', operator: new ServiceOperator(part, client) } : part,
      );
    },
  };
}
