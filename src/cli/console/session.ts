/** What the console remembers between statements, and the SPARQL that it runs. */
import { basename, extname } from 'node:path';
import { QueryError, UsageError } from '../../base/errors.js';
import { makeVisible } from '../../formats/characters.js';
import { isUpdate } from '../../formats/sparql-text/is-update.js';
import { declaredIn } from '../../formats/sparql-text/suggestions.js';
import { tokensOf } from '../../formats/sparql-text/tokens.js';
import { acceptForFormat } from '../../host/answers/choose-format.js';
import type { QueryRequest, QueryResponse } from '../../host/endpoint.js';
import { folderOf } from '../../host/locations/location-at.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import { COMMON_PREFIXES, type Prefixes } from '../../rdf/prefixes.js';
import { repositoryAt } from '../client/server-address.js';
import { acceptFor } from '../commands/query.js';
import { deliverAnswer } from '../output/print-answer.js';
import { report, reportWarnings } from '../output/report.js';
import { inRepository } from '../target/in-repository.js';
import type { Target } from '../target/target.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';
import { KeptReader } from './kept-reader.js';
import { isTrimaranAt, onlyHomeOf, storedPrefixes } from './probe-server.js';
import { showAnswer, STANDARD_FORMATS } from './show-answer.js';
import { explanationIn } from './statements.js';

export type ConsoleFlags = TargetFlags & { readonly repository?: string; readonly timeout?: number };

/** It holds a location for writing only during a statement, so it never keeps a server or another command out. */
export class Session {
  /** Those of earlier statements, which later ones need not repeat. */
  declared: Prefixes = {};
  /** Goes up whenever the data may have changed. */
  revision = 0;
  readonly #reader = new KeptReader();
  #chosen: string | undefined;
  #lastQuery: string | undefined;
  #isTrimaran = true;

  private constructor(readonly root: ConsoleFlags) {}

  static async start(flags: ConsoleFlags): Promise<Session> {
    const session = new Session(flags);
    const repository = flags.repository ?? (await onlyHomeOf(flags));
    if (repository !== undefined) await session.use(repository);
    else if (flags.endpoint) session.#isTrimaran = await isTrimaranAt(flags);
    return session;
  }

  get repository(): string | undefined {
    return this.#chosen ?? (this.root.endpoint && repositoryAt(this.root.endpoint));
  }

  async use(repository: string, signal?: AbortSignal): Promise<void> {
    const place = await inRepository(this.root, repository);
    if (place.endpoint) await storedPrefixes({ ...this.root, ...place, signal });
    this.#chosen = repository;
    this.#isTrimaran = true;
    this.revision++;
  }

  /** The flags that a command would get for the repository in use. */
  async target(signal: AbortSignal): Promise<TargetFlags> {
    const place = this.#chosen === undefined ? this.root : await inRepository(this.root, this.#chosen);
    return { ...this.root, ...place, signal };
  }

  async read(signal: AbortSignal, work: (target: Target) => Promise<void>, { quiet = false } = {}) {
    const flags = await this.target(signal);
    // A reader that stayed in a shared store would keep it from being restored or compacted.
    if (flags.endpoint || folderOf(flags.location) === undefined)
      return withTarget(flags, { readOnly: true, quiet }, work);
    return work(await this.#reader.endpointFor(flags, quiet));
  }

  /** Gives up the location until the next query. */
  release(): Promise<void> {
    return this.#reader.close();
  }

  get isTrimaran(): boolean {
    return this.#isTrimaran;
  }

  async run(statement: string, signal: AbortSignal): Promise<void> {
    const { text, explain } = explanationIn(statement);
    const tokens = tokensOf(text).filter(({ kind }) => kind !== 'comment');
    const declared = Object.entries(declaredIn(tokens)).filter(([, namespace]) => isAbsoluteIri(namespace));
    const prefixes = { ...this.declared, ...Object.fromEntries(declared) };
    const onlyDeclares = tokens.length === 3 * declared.length;
    if (!onlyDeclares) await this.#send(text, explain, prefixes, signal).catch(rethrowOneLineUp);
    this.declared = prefixes;
  }

  /** Runs the last query again, since a table on the screen has lost what other formats need. */
  async save(file: string, format: string | undefined, signal: AbortSignal): Promise<void> {
    const text = this.#lastQuery;
    if (text === undefined) throw new UsageError('there is no result to save: run a query first');
    const accept = acceptForFormat(format ?? extname(basename(file).replace(/\.(gz|gzip)$/i, '')).slice(1));
    if (!accept) throw new UsageError(`cannot tell the format: name one, as in .save ${file} csv`);
    await this.#query({ text, accept }, signal, (response) => deliverAnswer(response, file));
    if (file !== '-') console.log(`wrote ${makeVisible(file)}`);
  }

  async #send(own: string, explain: QueryRequest['explain'], prefixes: Prefixes, signal: AbortSignal): Promise<void> {
    const earlier = Object.entries(this.declared).map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>`);
    const text = `${earlier.join(' ')}\n${own}`;
    if (!explain && isUpdate(own)) return this.#update(text, signal);

    const accept = this.#isTrimaran ? acceptFor('table') : STANDARD_FORMATS;
    await this.#query({ text, explain, accept: explain ? 'text/plain' : accept }, signal, (response) => {
      if (!explain) this.#lastQuery = text;
      return showAnswer(response, { ...COMMON_PREFIXES, ...prefixes }, signal);
    });
  }

  #query(request: QueryRequest, signal: AbortSignal, deliver: (response: QueryResponse) => Promise<void>) {
    return this.read(signal, (target) =>
      timed(async () => deliver(await target.query({ ...request, timeoutMs: this.root.timeout }, signal))),
    );
  }

  async #update(text: string, signal: AbortSignal): Promise<void> {
    this.revision++;
    await this.release();
    return withTarget(await this.target(signal), {}, (target) =>
      timed(async () => {
        const { warnings, added, removed } = await target.update({ text, timeoutMs: this.root.timeout }, signal);
        reportWarnings(warnings);
        if (added === undefined || removed === undefined) return console.log('updated');
        console.log(`${added.toLocaleString('en')} added, ${removed.toLocaleString('en')} removed`);
      }),
    );
  }
}

async function timed(work: () => Promise<void>): Promise<void> {
  const start = performance.now();
  await work();
  const elapsed = performance.now() - start;
  report(elapsed < 1000 ? `(${elapsed.toFixed(1)} ms)` : `(${(elapsed / 1000).toFixed(2)} s)`);
}

/** The earlier prefixes take up the first line of a request. */
function rethrowOneLineUp(error: unknown): never {
  if (!(error instanceof QueryError) || !error.place?.line || error.place.file !== undefined) throw error;
  throw new QueryError(error.problem, { place: { ...error.place, line: error.place.line - 1 } });
}
