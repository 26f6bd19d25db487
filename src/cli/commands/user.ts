import { makeVisible } from '../../formats/characters.js';
import { hasExpired } from '../../host/users/user-tokens.js';
import type { TokenOptions } from '../../host/users/users.js';
import type { Account, Grant, TokenFacts } from '../../repository/accounts/account.js';
import type { TargetFlags } from '../target/with-target.js';
import { withUsers } from '../target/with-users.js';

export type ListFlags = TargetFlags & { readonly format: 'text' | 'json' };

export async function create(user: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, {}, (users) => users.create(user));
  console.log(`created the user ${user} and their private repository; \`trimaran user token\` makes a token`);
}

export async function list(flags: ListFlags): Promise<void> {
  const accounts = await withUsers(flags, { readOnly: true }, (users) => users.list());
  if (flags.format === 'json') return console.log(JSON.stringify(accounts, undefined, 2));
  if (accounts.length === 0) console.error('there are no users');
  for (const line of accounts.flatMap(describeAccount)) console.log(makeVisible(line));
}

export async function remove(user: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, { mustExist: true }, (users) => users.remove(user));
  console.log(`removed the user ${user}; their repository stays, for the admin alone, until it is dropped`);
}

/** The token alone goes to the standard output, so that it can be sent to a file. */
export async function token(user: string, flags: TargetFlags & TokenOptions): Promise<void> {
  const { expiresIn, label } = flags;
  const issued = await withUsers(flags, { mustExist: true }, (users) => users.issueToken(user, { expiresIn, label }));
  console.error(makeVisible(`${describeToken(issued)}; it is shown only this once`));
  console.log(issued.token);
}

export async function revoke(user: string, id: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, { mustExist: true }, (users) => users.revokeToken(user, id));
  console.log(`revoked the token ${id} of ${user}`);
}

export async function grant(user: string, granted: Grant, flags: TargetFlags): Promise<void> {
  await withUsers(flags, { mustExist: true }, (users) => users.grant(user, granted));
  console.log(`${user} may ${granted.role} ${granted.repository}`);
}

export async function withdraw(user: string, repository: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, { mustExist: true }, (users) => users.withdraw(user, repository));
  console.log(`withdrew the grant of ${user} on ${repository}`);
}

function describeAccount({ name, grants, tokens }: Account): string[] {
  const details = [...grants.map(({ repository, role }) => `may ${role} ${repository}`), ...tokens.map(describeToken)];
  return [name, ...details.map((detail) => `  ${detail}`)];
}

function describeToken({ id, label, expiresAt }: TokenFacts): string {
  const expiry = hasExpired({ expiresAt }) ? `expired ${expiresAt}` : `expires ${expiresAt ?? 'never'}`;
  return `token ${id}${label ? ` (${label})` : ''}, ${expiry}`;
}
