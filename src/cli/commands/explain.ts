import type { Command } from 'commander';
import { addExamples, formatOption } from '../options/common.js';
import { addRequestOptions, type RequestFlags, withRequest } from '../options/sparql-request.js';
import { printAnswer } from '../output/print-answer.js';
import { withTarget } from '../target/with-target.js';

type ExplainFlags = RequestFlags & { readonly format: 'table' | 'json'; readonly analyze?: boolean };

export function define(command: Command): void {
  addRequestOptions(command, 'query')
    .option('--analyze', 'run the plan too, and show the real rows and time of each step')
    .addOption(formatOption('how to write the plan', ['table', 'json']))
    .action(explain);
  addExamples(
    command,
    `explain --location data 'SELECT * { ?s search:matches [ search:query "gin" ] }'`,
    'explain --endpoint http://127.0.0.1:1234/sparql --analyze --file report.rq',
  );
}

function explain(text: string | undefined, flags: ExplainFlags): Promise<void> {
  const accept = flags.format === 'json' ? 'application/json' : 'text/plain';
  return withRequest(text, flags, 'query', (request) =>
    withTarget(flags, { readOnly: true }, async (target) => {
      await printAnswer(await target.query({ ...request, accept, explain: flags.analyze ? 'analyze' : 'plan' }));
    }),
  );
}
