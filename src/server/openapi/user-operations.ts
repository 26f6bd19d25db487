/** The routes under `/admin/users`. They are the server's, and no repository has them. */
import { GRANTED_ROLES } from '../../repository/accounts/account.js';
import { json, listOf, object, type Operation, TEXT } from './operation.js';
import { TIME } from './schemas.js';

const ROLE = { type: 'string', enum: GRANTED_ROLES };
const TOKEN_FACTS = { id: TEXT, label: TEXT, createdAt: TIME, expiresAt: TIME };

const USER = object({
  name: TEXT,
  createdAt: TIME,
  grants: listOf(object({ repository: TEXT, role: ROLE })),
  tokens: listOf(object(TOKEN_FACTS)),
});

/** Strict about names, since a mistyped `expiresIn` would make a token that never expires. */
export const TOKEN_OPTIONS = {
  ...object({ expiresIn: TEXT, label: TEXT }),
  additionalProperties: false,
  examples: [{ expiresIn: '30d', label: 'laptop' }],
};

export const GRANT = {
  ...object({ role: ROLE }),
  required: ['role'],
  additionalProperties: false,
  examples: [{ role: 'read' }],
};

export const USER_OPERATIONS: readonly Operation[] = [
  {
    id: 'listUsers',
    method: 'GET',
    path: '/admin/users',
    summary: 'List the users',
    answer: json('By name', listOf(USER)),
  },
  { id: 'getUser', method: 'GET', path: '/admin/users/{user}', summary: 'Show a user', answer: json('The user', USER) },
  {
    id: 'createUser',
    method: 'PUT',
    path: '/admin/users/{user}',
    summary: 'Create a user, and a private repository of the same name',
    creates: true,
    answer: json('The user, who has no token yet', USER),
  },
  {
    id: 'removeUser',
    method: 'DELETE',
    path: '/admin/users/{user}',
    summary: 'Remove a user, whose repository stays closed',
  },
  {
    id: 'issueToken',
    method: 'POST',
    path: '/admin/users/{user}/tokens',
    summary: 'Make a token for a user',
    creates: true,
    body: { ...json('How long it lasts, and what it is for', TOKEN_OPTIONS), isOptional: true },
    answer: json('The token, which is shown only here', object({ ...TOKEN_FACTS, token: TEXT })),
  },
  { id: 'revokeToken', method: 'DELETE', path: '/admin/users/{user}/tokens/{id}', summary: 'Revoke a token' },
  {
    id: 'grant',
    method: 'PUT',
    path: '/admin/users/{user}/grants/{repository}',
    summary: 'Let a user read or write a repository',
    body: json('The role that the user is to have there', GRANT),
  },
  { id: 'withdraw', method: 'DELETE', path: '/admin/users/{user}/grants/{repository}', summary: 'Withdraw a grant' },
];
