/** The routes under `/admin` that this page uses. */
import type { JobStatus } from '../../../host/jobs.js';
import type { ModelFileStatus } from '../../../host/model-file/model-watcher.js';
import type { ModelTerm } from '../../../model/view/model-terms.js';
import type { ModelOutline } from '../../../model/view/outline.js';
import type { ModelTrace } from '../../../model/view/trace.js';
import type { ModelPlan } from '../../../repository/live-model/model-plan.js';
import type { RepositoryStatus } from '../../../repository/status.js';
import { Problem } from '../../api/problem.js';
import { request, requestJson } from '../../api/request.js';

export interface ServerStatus extends RepositoryStatus {
  readonly model?: ModelFileStatus;
  readonly jobs: readonly JobStatus[];
}

const TURTLE = { 'Content-Type': 'text/turtle' };
const AS_JOB = { Prefer: 'respond-async' };

export function readStatus(): Promise<ServerStatus> {
  return requestJson('admin/status');
}

export async function readModel(): Promise<{ text: string; tag?: string }> {
  const response = await request('admin/model');
  return {
    // With the editor's line ends, or else showing it would count as an edit.
    text: (await response.text()).replace(/\r\n?/g, '\n'),
    // A proxy that compresses marks the tag as weak.
    tag: response.headers.get('ETag')?.replace(/^W\//, ''),
  };
}

export function readTerms(): Promise<ModelTerm[]> {
  return requestJson('admin/model/terms');
}

export function outlineInForce(): Promise<ModelOutline> {
  return requestJson('admin/model/graph');
}

export function outlineOf(body: string, signal: AbortSignal): Promise<ModelOutline> {
  return requestJson('admin/model/graph', { method: 'POST', headers: TURTLE, body, signal });
}

export function planOf(body: string, signal: AbortSignal): Promise<ModelPlan> {
  return requestJson('admin/model?dry-run', { method: 'PUT', headers: TURTLE, body, signal });
}

export interface TraceInput {
  readonly triple: string;
  /** With spaces between them. */
  readonly types: string;
}

export function traceThrough(body: string, { triple, types }: TraceInput, signal: AbortSignal): Promise<ModelTrace> {
  const parameters = new URLSearchParams({ triple });
  for (const type of types.match(/\S+/g) ?? []) parameters.append('type', type.replace(/,$/, ''));
  return requestJson(`admin/model/trace?${parameters}`, { method: 'POST', headers: TURTLE, body, signal });
}

/** Gives no job if the model in force no longer has this tag. */
export async function sendModel(body: string, tag = '*'): Promise<JobStatus | undefined> {
  const headers = { ...TURTLE, ...AS_JOB, 'If-Match': tag };
  try {
    return await requestJson<JobStatus>('admin/model', { method: 'PUT', headers, body });
  } catch (error) {
    if (error instanceof Problem && error.status === 412) return undefined;
    throw error;
  }
}

/** Without an index, all of them. */
export function sendReindex(index?: string): Promise<JobStatus> {
  return requestJson('admin/reindex', { method: 'POST', headers: AS_JOB, parameters: { index } });
}

export function sendCancel({ id }: JobStatus): Promise<JobStatus> {
  return requestJson(`admin/jobs/${id}`, { method: 'DELETE' });
}
