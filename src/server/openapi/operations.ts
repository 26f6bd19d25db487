/** Every route under a repository's `/admin`. A test fails if one is missing here. */
import type { Request } from 'express';
import { BACKUP_MEDIA_TYPE } from '../../storage/backup/frames.js';
import { Parameters } from '../http/parameters.js';
import { patternOf } from '../http/routes.js';
import { type Content, json, listOf, object, type Operation, SWITCH, TEXT, TEXTS } from './operation.js';
import { JOB, MODEL_PLAN, PREFIX_CHANGES, PREFIXES, STATUS, WORK } from './schemas.js';
import { USER_OPERATIONS } from './user-operations.js';

const MODEL: Content = { description: 'A model', mediaType: 'text/turtle', schema: TEXT };
const FILE = { type: 'string', contentMediaType: 'application/octet-stream' };
const CORPUS_COUNTS = json('What the corpus holds');
const PREFIXES_IN_FORCE = json('Namespaces by prefix', PREFIXES);

const GRAPH = { path: '/admin/model/graph', answer: json('The nodes of the model') };

const TRACE = {
  path: '/admin/model/trace',
  parameters: {
    triple: {
      description: 'a triple in Turtle, such as <urn:a> rdfs:label "Emma"@en',
      schema: { ...TEXT, minLength: 1 },
      required: true,
    },
    type: { description: 'a class that the subject is taken to have', schema: TEXTS },
    graph: { description: 'the graph of the triple', schema: TEXT },
  },
  answer: json('The way of the triple through the model'),
};

const PREFIX_CHANGE = {
  path: '/admin/prefixes',
  body: json('Namespaces by prefix, where null removes one', PREFIX_CHANGES),
  answer: PREFIXES_IN_FORCE,
};

export const OPERATIONS: readonly Operation[] = [
  {
    id: 'getStatus',
    method: 'GET',
    path: '/admin/status',
    summary: 'Show the sizes of the store and its indexes, and the work in progress',
    answer: json('The status', STATUS),
  },
  {
    id: 'getBackup',
    method: 'GET',
    path: '/admin/backup',
    summary: 'Download a backup of the whole store, while writes go on',
    answer: { description: 'What `trimaran restore` takes', mediaType: BACKUP_MEDIA_TYPE, schema: FILE },
  },
  {
    id: 'verify',
    method: 'POST',
    path: '/admin/verify',
    summary: 'Check every block, the dictionary and the quads, and each index against a rebuild',
    changesNothing: true,
    answer: json('A sound store has no problems', object({ problems: listOf(object({ part: TEXT, problem: TEXT })) })),
  },
  {
    id: 'reindex',
    method: 'POST',
    path: '/admin/reindex',
    summary: 'Build indexes afresh',
    isJob: true,
    parameters: { index: { description: 'the id or name of one index; without it, all', schema: TEXT } },
    answer: json('The indexes that were built', object({ indexes: TEXTS })),
  },

  { id: 'getModel', method: 'GET', path: '/admin/model', summary: 'Read the model in force', answer: MODEL },
  {
    id: 'setModel',
    method: 'PUT',
    path: '/admin/model',
    summary: 'Put a model in force',
    isJob: true,
    isConditional: true,
    parameters: { 'dry-run': { description: 'only say what would happen', schema: SWITCH } },
    body: MODEL,
    answer: json('What becomes of each index', MODEL_PLAN),
  },
  { ...GRAPH, id: 'getModelGraph', method: 'GET', summary: 'Outline the model in force' },
  { ...GRAPH, id: 'tryModelGraph', method: 'POST', summary: 'Outline a model', body: MODEL, changesNothing: true },
  { ...TRACE, id: 'getModelTrace', method: 'GET', summary: 'Follow a triple through the model in force' },
  {
    ...TRACE,
    id: 'tryModelTrace',
    method: 'POST',
    summary: 'Follow a triple through a model',
    body: MODEL,
    changesNothing: true,
  },
  {
    id: 'getModelTerms',
    method: 'GET',
    path: '/admin/model/terms',
    summary: 'List the built-in terms that models are written in',
    answer: json('The terms', listOf(object({ name: TEXT, descriptions: TEXTS }))),
  },

  {
    id: 'listJobs',
    method: 'GET',
    path: '/admin/jobs',
    summary: 'List the jobs',
    answer: json('Oldest first', listOf(JOB)),
  },
  { id: 'getJob', method: 'GET', path: '/admin/jobs/{id}', summary: 'Show a job', answer: json('The job', JOB) },
  {
    id: 'cancelJob',
    method: 'DELETE',
    path: '/admin/jobs/{id}',
    summary: 'Cancel a job',
    changesNothing: true,
    answer: json('The job; with the status 202 if it has yet to end', JOB),
  },

  {
    id: 'listQueries',
    method: 'GET',
    path: '/admin/queries',
    summary: 'List the queries and writes in progress',
    answer: json('Oldest first', listOf(WORK)),
  },
  {
    id: 'getQuery',
    method: 'GET',
    path: '/admin/queries/{id}',
    summary: 'Show one of them',
    answer: json('The work', WORK),
  },
  {
    id: 'cancelQuery',
    method: 'DELETE',
    path: '/admin/queries/{id}',
    summary: 'Cancel a query or a write',
    changesNothing: true,
    answer: json('The work, which is about to end', WORK),
  },

  {
    id: 'getPrefixes',
    method: 'GET',
    path: '/admin/prefixes',
    summary: 'List the prefixes',
    answer: PREFIXES_IN_FORCE,
  },
  { ...PREFIX_CHANGE, id: 'replacePrefixes', method: 'PUT', summary: 'Replace the default prefixes' },
  { ...PREFIX_CHANGE, id: 'patchPrefixes', method: 'PATCH', summary: 'Change or remove some default prefixes' },
  // A load does the same with the prefixes of its files.
  { ...PREFIX_CHANGE, id: 'adoptPrefixes', method: 'POST', summary: 'Add the prefixes that are new', role: 'write' },

  { id: 'getCorpus', method: 'GET', path: '/admin/corpus', summary: 'Count the text corpus', answer: CORPUS_COUNTS },
  {
    id: 'replaceCorpus',
    method: 'PUT',
    path: '/admin/corpus',
    summary: 'Replace the text corpus',
    body: {
      description: 'The wordsfile and the docsfile',
      mediaType: 'multipart/form-data',
      schema: { ...object({ words: FILE, docs: FILE }), required: ['words', 'docs'] },
    },
    answer: CORPUS_COUNTS,
  },
  {
    id: 'removeCorpus',
    method: 'DELETE',
    path: '/admin/corpus',
    summary: 'Remove the text corpus',
    answer: json('What was removed'),
  },

  {
    id: 'getDescription',
    method: 'GET',
    path: '/admin/openapi.json',
    summary: 'Describe these routes',
    answer: json('An OpenAPI document'),
  },
];

/** Only an operation that describes the parameter has a dry run. */
export function isDryRun(request: Request): boolean {
  const isOffered = operationFor(request)?.parameters?.['dry-run'] !== undefined;
  return isOffered && (new Parameters(request).one('dry-run') ?? 'false') !== 'false';
}

const ADMIN_OPERATIONS = [...OPERATIONS, ...USER_OPERATIONS];

/** As express does, this takes HEAD for GET. */
export function operationFor({ method, path }: Request): Operation | undefined {
  const wanted = method === 'HEAD' ? 'GET' : method;
  return ADMIN_OPERATIONS.find((operation) => operation.method === wanted && patternOf(operation.path).test(path));
}
