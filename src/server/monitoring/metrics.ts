/** One repository's figures for Prometheus. No label takes its values from a request's text. */
import type { RequestHandler } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import type { Access } from '../access/access.js';
import { Counter, Gauge, Histogram, Registry } from './prometheus.js';
import type { EndedRequest } from './request-log.js';
import { notesOf } from './request-notes.js';
import { QUEUES, type RunningWork } from './running-work.js';
import type { ServerFigures } from './server-figures.js';

const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, 300];

export interface MetricsOptions {
  /** Shown with those of this repository, to its admin alone. */
  readonly serverFigures?: ServerFigures;
}

export class Metrics {
  readonly #registry = new Registry();
  readonly #requests = this.#counter('trimaran_requests_total', 'Requests that have ended.', ['operation', 'status']);
  readonly #slow = this.#counter('trimaran_slow_queries_total', 'Queries and updates that were logged as slow.');
  readonly #durations = new Histogram({
    name: 'trimaran_request_duration_seconds',
    help: "From a request's headers to the end of its answer.",
    labelNames: ['operation'],
    buckets: DURATION_BUCKETS,
    registers: [this.#registry],
  });
  readonly #running = this.#gauge('trimaran_queue_length', 'Queries or writes in progress.', ['queue']);
  readonly #limit = this.#gauge('trimaran_queue_limit', 'How many may be in progress.', ['queue']);
  readonly #refused = this.#counter('trimaran_queue_refusals_total', 'Requests that met a full queue.', ['queue']);
  readonly #isReadable = this.#gauge('trimaran_store_up', '1 if the status of the store could be read.');
  readonly #quads = this.#gauge('trimaran_store_quads', 'Statements in the store.');
  readonly #terms = this.#gauge('trimaran_store_terms', 'Terms in the dictionary.');
  readonly #bytes = this.#gauge('trimaran_store_bytes', "The size of the store's file.");
  readonly #indexEntries = this.#gauge('trimaran_index_entries', 'Statements or edges in an index.', ['index']);
  readonly #indexBytes = this.#gauge('trimaran_index_bytes', "The size of an index's blocks.", ['index']);

  constructor(
    private readonly endpoint: Endpoint,
    private readonly running: RunningWork,
    private readonly options: MetricsOptions,
  ) {}

  get mediaType(): string {
    return this.#registry.contentType;
  }

  count({ response, status, milliseconds }: EndedRequest, isSlow: boolean): void {
    const { operation = 'other' } = notesOf(response);
    this.#requests.inc({ operation, status });
    this.#durations.observe({ operation }, milliseconds / 1000);
    if (isSlow) this.#slow.inc();
  }

  async text({ isForAdmin }: { readonly isForAdmin: boolean }): Promise<string> {
    await this.#readStore();
    this.#refused.reset();
    for (const queue of QUEUES) {
      const { running, limit, refused } = this.running.counts(queue);
      this.#running.set({ queue }, running);
      this.#limit.set({ queue }, limit);
      this.#refused.inc({ queue }, refused);
    }
    const ofServer = isForAdmin ? await this.options.serverFigures?.text() : undefined;
    return [await this.#registry.metrics(), ofServer].filter(Boolean).join('\n');
  }

  /** The other figures matter most when the store cannot be read. */
  async #readStore(): Promise<void> {
    const status = await this.endpoint.status().catch(() => undefined);
    this.#isReadable.set(status ? 1 : 0);
    if (!status) return;
    this.#quads.set(status.quads);
    this.#terms.set(status.terms);
    this.#bytes.set(status.bytes ?? 0);
    this.#indexEntries.reset();
    this.#indexBytes.reset();
    for (const { name, entries, bytes } of status.indexes) {
      this.#indexEntries.set({ index: name }, entries);
      this.#indexBytes.set({ index: name }, bytes);
    }
  }

  #counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name, help, labelNames, registers: [this.#registry] });
  }

  #gauge(name: string, help: string, labelNames: string[] = []): Gauge {
    return new Gauge({ name, help, labelNames, registers: [this.#registry] });
  }
}

export function sendMetrics(metrics: Metrics, access: Access): RequestHandler {
  return async (request, response) => {
    const text = await metrics.text({ isForAdmin: (await access.rightsOf(request)).may.admin });
    response.setHeader('Content-Type', metrics.mediaType).end(text);
  };
}
