import { UsageError } from '../base/errors.js';
import { type ChosenGraph, graphNamed } from '../repository/graph-options.js';
import { partsOf, type Repository } from '../repository/repository.js';
import type { RequestOptions } from '../repository/requests/request.js';
import { allowedTimeout } from './allowed-timeout.js';
import { showsPlan } from './answers/answer-document.js';
import { respondWithAnswers, respondWithQuads } from './answers/respond-with-events.js';
import { respondWithExplanation } from './answers/respond-with-explanation.js';
import { respondWithBackup, respondWithDump, respondWithFile, respondWithResult } from './answers/respond-with.js';
import type { Endpoint, GraphSelection, SparqlRequest } from './endpoint.js';
import type { Location } from './locations/location.js';
import { ModelFile } from './model-file/model-file.js';
import { SkippedLines } from './skipped-lines.js';
import { readBindings } from './written-terms.js';

export function repositoryEndpoint(repository: Repository, location?: Location): Endpoint {
  const { accounts } = partsOf(repository);
  const modelFile = new ModelFile(repository, location?.folder);
  return {
    async query(request, signal) {
      const start = performance.now();
      const timeoutMs = await allowedTimeout(request, repository);
      const bindings = request.bindings && readBindings(request.bindings, await repository.prefixes());
      const options = Object.assign(optionsOf(request, signal, timeoutMs), { service: request.service, bindings });
      if (request.explain) {
        const analyze = request.explain === 'analyze';
        return respondWithExplanation(await repository.explain(request.text, { ...options, analyze }), request.accept);
      }
      const result = await repository.query(request.text, showsPlan(request) ? { ...options, measure: true } : options);
      return respondWithResult(result, request, start);
    },

    async events({ query, pattern }, signal) {
      if (!query) return respondWithQuads(repository, pattern, { signal });
      const bindings = query.bindings && readBindings(query.bindings, await repository.prefixes());
      const options = { ...optionsOf(query, signal), service: query.service, bindings };
      return respondWithAnswers(repository, query.text, options);
    },

    format: ({ text, baseIri }, signal) => repository.format(text, { baseIri, signal }),

    async update(request, signal) {
      const bindings = request.bindings && readBindings(request.bindings, await repository.prefixes());
      return repository.update(
        request.text,
        Object.assign(optionsOf(request, signal, request.timeoutMs), { bindings }),
      );
    },

    async load({ sources, baseIri, strict, skipInvalid, replace, adoptPrefixes, ...selection }, signal) {
      const skipped = new SkippedLines();
      const result = await repository.load(sources, {
        graph: selectedGraph(selection),
        replace,
        adoptPrefixes,
        onInvalidLine: skipInvalid ? skipped.note : undefined,
        baseIri,
        strict,
        signal,
      });
      return { ...result, skipped: skipped.count, warnings: [...skipped.warnings, ...result.warnings] };
    },

    async dump({ accept, union, ...selection }, signal) {
      const graph = selectedGraph(selection);
      return respondWithDump(await repository.dump({ graph, union, signal }), { accept, isDataset: !graph && !union });
    },

    async getFile({ iri, start, end }, signal) {
      const file = await repository.getFile(iri, { start, end, signal });
      return file && respondWithFile(file);
    },

    async backup(signal) {
      const isPrivate = (await location?.isPrivate()) ?? false;
      return respondWithBackup(await repository.backup({ signal, isPrivate }));
    },

    putFile: (file, signal) => repository.putFile(file, { signal }),
    deleteFile: ({ iri }, signal) => repository.deleteFile(iri, { signal }),
    listFiles: (request) => repository.listFiles(request),
    verify: (signal) => repository.verify({ signal }),
    loadCorpus: (files, signal) => repository.loadCorpus(files, { signal }),
    removeCorpus: () => repository.removeCorpus(),
    clear: async (selection, signal) => repository.clear({ graph: selectedGraph(selection), signal }),
    reindex: ({ index }, signal, onProgress) => repository.reindex({ index, signal, onProgress }),

    async model() {
      const { source, indexes } = await repository.model();
      return {
        ...source,
        file: await modelFile.path(),
        indexes: indexes.map(({ name, id, kind }) => ({ name, id, type: kind.type })),
      };
    },

    planModel: ({ text, skipReview }, signal) => repository.planModel({ text }, { skipReview, signal }),
    setModel: (sent, signal, onProgress) => modelFile.replace(sent, { signal, onProgress }),
    reloadModel: (signal, onProgress) => modelFile.reload({ signal, onProgress }),
    prefixes: () => repository.prefixes(),
    changePrefixes: ({ prefixes, mode }) => repository.changePrefixes(prefixes, { mode }),
    accounts: () => accounts.list(),
    tokenHolder: (tokenHash) => accounts.holderOf(tokenHash),
    changeAccounts: (change) => accounts.change(change),
    modelGraph: (request) => repository.modelTools.graph(request),
    modelTrace: (request, signal) => repository.modelTools.trace({ ...request, signal }),
    settings: async () => (await repository.model()).settings,
    voidDescription: async ({ accept, ...options }, signal) =>
      respondWithResult(await repository.voidDescription({ ...options, signal }), { accept }),
    counts: (signal) => repository.counts({ signal }),
    status: () => repository.status(),
    close: () => repository.close(),
  };
}

function optionsOf(
  { dataset, baseIri, unionDefaultGraph, languages }: SparqlRequest,
  signal: RequestOptions['signal'],
  timeoutMs?: number,
): RequestOptions {
  if (!dataset) return { baseIri, timeoutMs, signal, unionDefaultGraph, languages };
  const { defaultGraphs, namedGraphs } = dataset;
  return {
    baseIri,
    timeoutMs,
    signal,
    unionDefaultGraph,
    languages,
    dataset: { defaultGraphs: defaultGraphs.map(graphNamed), namedGraphs: namedGraphs.map(graphNamed) },
  };
}

function selectedGraph({ graph, defaultGraph }: GraphSelection): ChosenGraph {
  if (graph === undefined) return defaultGraph ? 'default' : undefined;
  if (defaultGraph) throw new UsageError('choose a named graph or the default graph, not both');
  return graphNamed(graph);
}
