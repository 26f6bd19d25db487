import type { IncomingMessage } from 'node:http';
import { TrimaranError } from '../../base/errors.js';
import type { GraphSelection, QueryRequest } from '../../host/endpoint.js';
import type { JobStatus } from '../../host/jobs.js';
import type { RemoteOptions } from '../../host/remote/node-remote-access.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { JobOptions } from '../../repository/indexes/index-jobs.js';
import type { ModelPlan } from '../../repository/live-model/model-plan.js';
import type { VerifyReport } from '../../repository/maintenance/verify.js';
import { VOID_PATH } from '../../repository/void/vocabulary.js';
import type { CorpusRemoval } from '../../repository/writes/corpus.js';
import type { LoadResult } from '../../repository/writes/load.js';
import type { CorpusCounts } from '../../search/text/corpus/corpus-section.js';
import { EXPLAIN_HEADER } from '../../server/sparql/explain-header.js';
import { BACKUP_MEDIA_TYPE } from '../../storage/backup/frames.js';
import type { Target } from '../target/target.js';
import { corpusForm } from './corpus-form.js';
import { followJob } from './follow-job.js';
import { remoteFiles } from './remote-files.js';
import { rootOf, withParameters } from './server-address.js';
import {
  jsonIn,
  notTrimaran,
  senderFor,
  type SenderOptions,
  type ServerRequest,
  streamedAnswer,
  warningsIn,
} from './server-request.js';

const PREFIX_METHODS = { replace: 'PUT', patch: 'PATCH', adopt: 'POST' };

/** A server, over HTTP. Its other routes are found beside its SPARQL endpoint. */
export function remoteEndpoint(url: URL, options: RemoteOptions & SenderOptions): Target {
  const root = rootOf(url);
  const send = senderFor(options);

  const sendSparql = (kind: 'query' | 'update', request: QueryRequest, accept = '*/*') => {
    const { text, timeoutMs, explain, bindings = [] } = request;
    const timeout = timeoutMs === undefined ? undefined : `${timeoutMs}ms`;
    const target = withParameters(url, { explain, timeout });
    for (const [name, term] of bindings) target.searchParams.append(`$${name}`, term);
    const headers = { Accept: accept, 'Content-Type': `application/sparql-${kind}` };
    return send(target, { method: 'POST', headers, body: text });
  };

  /** Another server may ignore `$name`. The variable would then match everything, and a DELETE take it all. */
  async function refuseUnlessTrimaran(): Promise<void> {
    const response = await sendSparql('query', { text: 'ASK {}', explain: 'plan' });
    if (isPlan(response.resume())) return;
    const danger = 'it might ignore --bind and run the update for every value';
    throw new TrimaranError(`${url.origin} is not a Trimaran server, so ${danger}; the update was not sent`);
  }

  async function call<Answer>(target: URL, request: ServerRequest): Promise<{ answer: Answer; warnings: string[] }> {
    const response = await send(target, request);
    const answer = await jsonIn(response);
    if (!answer) throw notTrimaran(url);
    return { answer: answer as Answer, warnings: warningsIn(response.headersDistinct) };
  }

  async function runJob<Result>(target: URL, request: ServerRequest, control: JobOptions): Promise<Result> {
    const headers = { ...request.headers, Prefer: 'respond-async' };
    const { answer: job } = await call<JobStatus>(target, { ...request, headers });
    const address = new URL(`admin/jobs/${job.id}`, root);
    return followJob(job, async (method) => (await call<JobStatus>(address, { method })).answer, control);
  }

  const server: Target = {
    async query(request) {
      const response = await sendSparql('query', request, request.accept);
      if (!request.explain || isPlan(response)) return streamedAnswer(response);
      response.destroy();
      throw new TrimaranError(`${url.origin} sent no plan: only a Trimaran server explains queries`);
    },

    async update(request) {
      if (request.bindings?.length) await refuseUnlessTrimaran();
      const response = await sendSparql('update', request);
      return { warnings: warningsIn(response.resume().headersDistinct) };
    },

    async load(request) {
      const upload = async (body: AsyncIterable<string>, selection: GraphSelection) => {
        const target = withParameters(storeUrl(root, selection), { replace: request.replace });
        const headers = { 'Content-Type': 'application/n-quads' };
        const { answer, warnings } = await call<LoadResult>(target, { method: 'POST', headers, body });
        return { ...answer, warnings };
      };
      const { sendSources } = await import('./send-sources.js');
      return sendSources(request, { upload, changePrefixes: server.changePrefixes }, options);
    },

    loadCorpus: async (files) => (await call<CorpusCounts>(new URL('admin/corpus', root), corpusForm(files))).answer,

    removeCorpus: async () => (await call<CorpusRemoval>(new URL('admin/corpus', root), { method: 'DELETE' })).answer,

    ...remoteFiles(root, send),

    async dump({ accept = '*/*', union, ...selection }) {
      const target = withParameters(storeUrl(root, selection), { union });
      return streamedAnswer(await send(target, { method: 'GET', headers: { Accept: accept } }));
    },

    voidDescription: async ({ accept = '*/*' }) =>
      streamedAnswer(await send(new URL(`.${VOID_PATH}`, root), { method: 'GET', headers: { Accept: accept } })),

    async backup() {
      const response = await send(new URL('admin/backup', root), { method: 'GET' });
      if (response.headers['content-type'] === BACKUP_MEDIA_TYPE) return streamedAnswer(response);
      response.destroy();
      throw new TrimaranError(`${url.origin} sent no backup: it is not a Trimaran server`);
    },

    verify: async () => (await call<VerifyReport>(new URL('admin/verify', root), { method: 'POST' })).answer,

    clear: async (selection) => (await jsonIn(await send(storeUrl(root, selection), { method: 'DELETE' }))) ?? {},

    reindex({ index }, signal, onProgress) {
      const target = withParameters(new URL('admin/reindex', root), { index });
      return runJob(target, { method: 'POST' }, { signal, onProgress });
    },

    planModel: async ({ text }) => (await call<ModelPlan>(new URL('admin/model?dry-run', root), putModel(text))).answer,

    setModel: ({ text }, signal, onProgress) =>
      runJob(new URL('admin/model', root), putModel(text), { signal, onProgress }),

    prefixes: async () => (await call<Prefixes>(new URL('prefixes', root), { method: 'GET' })).answer,

    async changePrefixes({ prefixes, mode }) {
      const { answer, warnings } = await call<Prefixes>(new URL('admin/prefixes', root), {
        method: PREFIX_METHODS[mode],
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(prefixes),
      });
      return { prefixes: answer, warnings };
    },
  };
  return server;
}

function isPlan({ headers }: IncomingMessage): boolean {
  return EXPLAIN_HEADER.toLowerCase() in headers;
}

function putModel(body: string): ServerRequest {
  return { method: 'PUT', headers: { 'Content-Type': 'text/turtle' }, body };
}

function storeUrl(root: URL, { graph, defaultGraph }: GraphSelection): URL {
  return withParameters(new URL(defaultGraph ? 'store?default' : 'store', root), { graph });
}
