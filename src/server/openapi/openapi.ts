/** The admin routes as an OpenAPI 3.1 document. */
import type { RequestHandler } from 'express';
import { VERSION } from '../../host/own-package.js';
import { publicRoot, serverRoot } from '../http/public-address.js';
import { type Content, json, type Operation, TEXT } from './operation.js';
import { OPERATIONS } from './operations.js';
import { REPOSITORY_OPERATIONS } from './repository-operations.js';
import { JOB, PROBLEM } from './schemas.js';
import { USER_OPERATIONS } from './user-operations.js';

const PREFER = {
  name: 'Prefer',
  in: 'header',
  description: 'answer at once, with a job to poll or cancel',
  schema: { type: 'string', enum: ['respond-async'] },
};

const IF_MATCH = {
  name: 'If-Match',
  in: 'header',
  description: 'the ETag of what is to be replaced; if that has changed, the status is 412',
  schema: TEXT,
};

const ACCEPTED = {
  ...describeContent(json('The job has started', JOB)),
  headers: { Location: { description: 'The address of the job', schema: TEXT } },
};

/** @param isOfServer Whether these are a server's plain routes, which also manage its users and repositories. */
export function sendOpenApi(publicUrl: URL | undefined, isOfServer: boolean): RequestHandler {
  return (request, response) => {
    const root = publicRoot(request, publicUrl);
    response.json(describeAdminRoutes(root, isOfServer && root === serverRoot(request, publicUrl)));
  };
}

function describeAdminRoutes(root: string, managesServer: boolean): object {
  const paths: Record<string, Record<string, object>> = {};
  const operations = [...OPERATIONS];
  if (managesServer) operations.push(...USER_OPERATIONS, ...Object.values(REPOSITORY_OPERATIONS));
  for (const operation of operations) {
    const methods = (paths[operation.path] ??= {});
    methods[operation.method.toLowerCase()] = describeOperation(operation);
  }
  const problem = { description: 'A refusal or a failure', mediaType: 'application/problem+json', schema: PROBLEM };
  return {
    openapi: '3.1.0',
    info: { title: 'Trimaran admin routes', version: VERSION },
    servers: [{ url: root }],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      responses: { problem: describeContent(problem) },
    },
  };
}

function describeOperation(operation: Operation) {
  const { id, path, summary, role = 'admin', isJob, isConditional, parameters = {}, body, answer } = operation;
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: TEXT,
  }));
  const inQuery = Object.entries(parameters).map(([name, parameter]) => ({ name, in: 'query', ...parameter }));
  return {
    operationId: id,
    summary,
    security: [{ token: [role] }],
    parameters: [...inPath, ...inQuery, ...(isJob ? [PREFER] : []), ...(isConditional ? [IF_MATCH] : [])],
    requestBody: body && { required: !body.isOptional, ...describeContent(body) },
    responses: {
      ...(answer ? { [operation.creates ? 201 : 200]: describeContent(answer) } : { 204: { description: 'Done' } }),
      ...(isJob && { 202: ACCEPTED }),
      default: { $ref: '#/components/responses/problem' },
    },
  };
}

function describeContent({ description, mediaType, schema }: Content): object {
  return { description, content: { [mediaType]: { schema } } };
}
