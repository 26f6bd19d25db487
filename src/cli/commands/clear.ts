import type { Command } from 'commander';
import { TrimaranError } from '../../base/errors.js';
import { makeVisible } from '../../formats/characters.js';
import type { GraphSelection } from '../../host/endpoint.js';
import { locationAt } from '../../host/locations/location-at.js';
import { repositoryAt } from '../client/server-address.js';
import { addExamples, addGraphOptions, addYesOption } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import { confirm } from '../output/confirm.js';
import { count } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

type ClearFlags = TargetFlags & GraphSelection & { readonly yes?: boolean };

export function define(command: Command): void {
  addTargetOptions(command);
  addGraphOptions(command);
  addYesOption(command).action(clear);
  addExamples(command, 'clear --location data', 'clear --location data --graph http://example.org/drafts --yes');
}

function clear(flags: ClearFlags): Promise<void> {
  const { graph, defaultGraph, yes } = flags;
  const what = makeVisible(describeTarget(flags));
  // Opened first, so that nobody is asked about a store that is missing or in use.
  return withTarget(flags, { mustExist: true }, async (target) => {
    if (!yes && !(await confirm(`Remove all statements from ${what}?`))) throw new TrimaranError('nothing was removed');
    const { removed } = await target.clear({ graph, defaultGraph });
    if (graph !== undefined && removed === 0) throw new TrimaranError(`there is no graph <${graph}>`);
    console.log(removed === undefined ? `emptied ${what}` : `removed ${count(removed, 'statement')} from ${what}`);
  });
}

function describeTarget(flags: ClearFlags): string {
  const repository = flags.endpoint && repositoryAt(flags.endpoint);
  const remote = repository ? `the repository ${repository}` : 'the store';
  const store = flags.endpoint
    ? `${remote} at ${flags.endpoint.origin}`
    : `the store in ${locationAt(flags.location).name}`;
  if (flags.graph !== undefined) return `the graph <${flags.graph}> of ${store}`;
  return flags.defaultGraph ? `the default graph of ${store}` : store;
}
