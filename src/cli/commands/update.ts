import type { Command } from 'commander';
import { addExamples, modelOption } from '../options/common.js';
import { addRequestOptions, type RequestFlags, withRequest } from '../options/sparql-request.js';
import { reportWarnings } from '../output/report.js';
import { withTarget } from '../target/with-target.js';

export function define(command: Command): void {
  addRequestOptions(command, 'update').addOption(modelOption().conflicts('endpoint')).action(update);
  addExamples(command, `update --location data 'INSERT DATA { <urn:ada> rdfs:label "Ada" }'`);
}

function update(text: string | undefined, flags: RequestFlags): Promise<void> {
  return withRequest(text, flags, 'update', async (request) => {
    const { warnings } = await withTarget(flags, {}, (target) => target.update(request));
    reportWarnings(warnings);
  });
}
