import { excerpt, FORBIDDEN_IN_IRI, forbiddenInIri } from '../formats/readers/problems.js';
import { type DataError, UsageError } from '../rdf/errors.js';
import { type NamedNode, namedNode } from '../rdf/terms.js';
import type { Repository } from '../repository/repository.js';
import type { RequestOptions } from '../repository/requests.js';
import { chooseFormat } from './choose-format.js';
import type { Endpoint, QueryRequest, SparqlRequest } from './endpoint.js';
import { respondWith } from './respond-with.js';

const MOST_SKIPPED_LINES_NAMED = 100;

export function repositoryEndpoint(repository: Repository): Endpoint {
  return {
    async query(request, signal) {
      const format = chooseFormat(request.accept);
      const timeoutMs = await allowedTimeout(request, repository);
      return respondWith(await repository.query(request.text, { ...optionsOf(request), timeoutMs, signal }), format);
    },

    update: async (request, signal) => repository.update(request.text, { ...optionsOf(request), signal }),

    async load({ sources, graph, baseIri, strict, skipInvalid }, signal) {
      const named: string[] = [];
      let skipped = 0;
      const skipLine = (error: DataError) => {
        if (++skipped <= MOST_SKIPPED_LINES_NAMED) named.push(`${error.message} (line skipped)`);
      };
      const result = await repository.load(sources, {
        graph: graph === undefined ? undefined : graphNamed(graph),
        onInvalidLine: skipInvalid ? skipLine : undefined,
        baseIri,
        strict,
        signal,
      });
      if (skipped > named.length) named.push(`${skipped - named.length} more lines were skipped`);
      return { ...result, skipped, warnings: [...named, ...result.warnings] };
    },

    reindex: ({ index }, signal) => repository.reindex({ index, signal }),
    status: () => repository.status(),
    close: () => repository.close(),
  };
}

/** Nothing stands for the model's limit. */
async function allowedTimeout(request: QueryRequest, repository: Repository): Promise<number | undefined> {
  const { timeoutMs, withinModelLimit } = request;
  if (timeoutMs === undefined || !withinModelLimit) return timeoutMs;
  const modelLimit = (await repository.model()).settings.timeoutQuery * 1000;
  return (timeoutMs || Infinity) < (modelLimit || Infinity) ? timeoutMs : undefined;
}

function optionsOf({ dataset, timeoutMs }: SparqlRequest): RequestOptions {
  if (!dataset) return { timeoutMs };
  const { defaultGraphs, namedGraphs } = dataset;
  return {
    timeoutMs,
    dataset: { defaultGraphs: defaultGraphs.map(graphNamed), namedGraphs: namedGraphs.map(graphNamed) },
  };
}

function graphNamed(iri: string): NamedNode {
  if (iri === '') throw new UsageError('the name of the graph is empty');
  const forbidden = FORBIDDEN_IN_IRI.exec(iri)?.[0];
  if (forbidden === undefined) return namedNode(iri);
  const problem = /^<.*>$/.test(iri) ? 'write the IRI without < and >' : forbiddenInIri(forbidden);
  throw new UsageError(`${excerpt(iri)} cannot name a graph: ${problem}`);
}
