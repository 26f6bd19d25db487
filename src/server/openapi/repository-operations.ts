/** The routes that manage repositories. */
import { BOOLEAN, json, listOf, object, type Operation, TEXT, TEXTS } from './operation.js';

const ENTRY = { name: TEXT, isOpen: BOOLEAN };

export const REPOSITORY_OPERATIONS: Readonly<Record<'list' | 'create' | 'drop' | 'close', Operation>> = {
  list: {
    id: 'listRepositories',
    method: 'GET',
    path: '/repositories',
    role: 'read',
    summary: 'List the repositories that the caller may read',
    answer: json('The default one, and then the others by name', listOf(object(ENTRY))),
  },
  create: {
    id: 'createRepository',
    method: 'PUT',
    path: '/repositories/{name}',
    summary: 'Create a repository. If the name is taken, the status is 409',
    body: {
      description: 'Its model; without one, the default',
      mediaType: 'text/turtle',
      schema: TEXT,
      isOptional: true,
    },
    creates: true,
    answer: json('The repository, and what is doubtful about its model', object({ ...ENTRY, warnings: TEXTS })),
  },
  drop: {
    id: 'dropRepository',
    method: 'DELETE',
    path: '/repositories/{name}',
    summary: 'Delete a repository with all its data',
  },
  close: {
    id: 'closeRepository',
    method: 'POST',
    path: '/repositories/{name}/close',
    summary: 'End the work of a repository and give up its files, until its next request',
    changesNothing: true,
  },
};
