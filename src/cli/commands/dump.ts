import type { RdfSyntax } from '../../formats/rdf-syntaxes.js';
import type { DumpRequest } from '../../host/endpoint.js';
import { TrimaranError } from '../../base/errors.js';
import { deliverAnswer } from '../output/print-answer.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export type DumpFlags = TargetFlags & Omit<DumpRequest, 'accept'> & { readonly output?: string };

const WITH_NAMED_GRAPHS = 'dataset with named graphs';

export function dump(syntax: RdfSyntax, flags: DumpFlags): Promise<void> {
  const { graph, defaultGraph, union, output = '-' } = flags;
  return withTarget(flags, { readOnly: true }, async (target) => {
    const request = { graph, defaultGraph, union, accept: syntax.mediaTypes[0] };
    const response = await target.dump(request).catch((cause: Error) => {
      if (!cause.message.includes(WITH_NAMED_GRAPHS)) throw cause;
      const advice =
        'use --format nq, trig or jsonld, choose one graph with --graph or --default-graph, or merge them with --union';
      throw new TrimaranError(`the store has named graphs, which ${syntax.label} cannot hold; ${advice}`, { cause });
    });
    if (graph !== undefined && response.isEmpty) throw new TrimaranError(`there is no graph <${graph}>`);
    await deliverAnswer(response, output);
  });
}
