import type { Pattern } from '../algebra/algebra.js';
import { childrenOf, existsPatternsOf, mapChildren } from '../algebra/traverse.js';
import { inScopeVariables } from '../algebra/variables.js';
import type { Extension } from '../extension.js';
import type { RemoteAccess } from './remote-access.js';
import { ServiceClient } from './service-client.js';
import { ServiceOperator } from './service-operator.js';

/** Claims every SERVICE that is left, so it goes after the extensions that answer service IRIs of their own. */
export function serviceExtension(remote: RemoteAccess): Extension {
  return { rewrite: (pattern, context) => claimServices(pattern, new ServiceClient(remote, context), []) };
}

/** @param outer The variables of the rows that the enclosing EXISTS are tested on. */
function claimServices(pattern: Pattern, client: ServiceClient, outer: readonly string[]): Pattern {
  if (pattern.kind === 'service') return { kind: 'custom', operator: new ServiceOperator(pattern, client, outer) };

  const projected = pattern.kind === 'project' ? pattern.variables : '*';
  const visible = outer.filter((name) => projected === '*' || projected.includes(name));
  const tested = existsPatternsOf(pattern);
  const inputs = tested.length === 0 ? [] : childrenOf(pattern).filter((child) => !tested.includes(child));
  const visibleInTests = [...visible, ...inputs.flatMap(inScopeVariables)];
  return mapChildren(pattern, (child) =>
    claimServices(child, client, tested.includes(child) ? visibleInTests : visible),
  );
}
