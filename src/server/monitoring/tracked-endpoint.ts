import type { DeadlineOptions } from '../../base/deadline.js';
import { CancelledError } from '../../base/errors.js';
import { type Limits, pastLimit } from '../../base/limits.js';
import type { AnswerPart, Endpoint, QueryResponse } from '../../host/endpoint.js';
import { requestOf } from '../http/cancellation.js';
import type { WorkKind } from './request-notes.js';
import type { RunningWork, Work } from './running-work.js';

type Signal = DeadlineOptions['signal'];

/** Enters each call that is made for a request in `running`, so that no route has to. The signal tells the request. */
export function trackedEndpoint(endpoint: Endpoint, running: RunningWork, limits: Limits): Endpoint {
  function admit(operation: WorkKind, signal: Signal, text?: string): Work | undefined {
    const request = signal && requestOf(signal);
    return request && running.admit(operation, request, text);
  }

  async function run<Result>(operation: WorkKind, signal: Signal, call: () => Promise<Result>, text?: string) {
    const work = admit(operation, signal, text);
    try {
      return await call();
    } catch (error) {
      throw withReason(error, signal);
    } finally {
      work?.end();
    }
  }

  async function stream<Answer extends QueryResponse | undefined>(
    operation: WorkKind,
    signal: Signal,
    call: () => Promise<Answer>,
    text?: string,
  ) {
    const work = admit(operation, signal, text);
    try {
      const answer = await call();
      if (work && answer?.rest) return { ...answer, rest: trackedParts(answer.rest, work, signal, limits) };
      work?.end();
      return answer;
    } catch (error) {
      work?.end();
      throw withReason(error, signal);
    }
  }

  return {
    ...endpoint,
    query: (request, signal) => stream('query', signal, () => endpoint.query(request, signal), request.text),
    format: (request, signal) => run('query', signal, () => endpoint.format(request, signal), request.text),
    dump: (request, signal) => stream('dump', signal, () => endpoint.dump(request, signal)),
    voidDescription: (request, signal) => stream('dump', signal, () => endpoint.voidDescription(request, signal)),
    counts: (signal) => run('query', signal, () => endpoint.counts(signal)),
    backup: (signal) => stream('backup', signal, () => endpoint.backup(signal)),
    verify: (signal) => run('verify', signal, () => endpoint.verify(signal)),
    update: (request, signal) => run('update', signal, () => endpoint.update(request, signal), request.text),
    load: (request, signal) => run('load', signal, () => endpoint.load(request, signal)),
    clear: (request, signal) => run('clear', signal, () => endpoint.clear(request, signal)),
    getFile: (request, signal) => stream('dump', signal, () => endpoint.getFile(request, signal)),
    putFile: (request, signal) => run('load', signal, () => endpoint.putFile(request, signal)),
    deleteFile: (request, signal) => run('clear', signal, () => endpoint.deleteFile(request, signal)),
    loadCorpus: (request, signal) => run('corpus', signal, () => endpoint.loadCorpus(request, signal)),
  };
}

/** The work lasts until its last part has been taken. A client that reads just enough not to stall is cut off in the end. */
async function* trackedParts(parts: AsyncIterable<AnswerPart>, work: Work, signal: Signal, limits: Limits) {
  const giveUp = () => work.cancel(pastLimit('the answer was not read in time', 'sendTime', limits));
  const timer = setTimeout(giveUp, limits.sendTime);
  try {
    yield* parts;
  } catch (error) {
    throw withReason(error, signal);
  } finally {
    clearTimeout(timer);
    work.end();
  }
}

/** The work knows only that it was cancelled, and not why. */
function withReason(error: unknown, signal: Signal): unknown {
  const reason: unknown = signal instanceof AbortSignal ? signal.reason : undefined;
  return error instanceof CancelledError && reason instanceof CancelledError ? reason : error;
}
