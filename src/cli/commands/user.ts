import { Argument, type Command } from 'commander';
import { makeVisible } from '../../formats/characters.js';
import { hasExpired } from '../../host/users/user-tokens.js';
import type { TokenOptions } from '../../host/users/users.js';
import { type Account, GRANTED_ROLES, type GrantedRole, type TokenFacts } from '../../repository/accounts/account.js';
import { addExamples, formatOption } from '../options/common.js';
import { addRootOptions } from '../options/target.js';
import type { TargetFlags } from '../target/with-target.js';
import { withUsers } from '../target/with-users.js';

type ListFlags = TargetFlags & { readonly format: 'text' | 'json' };

export function define(group: Command): void {
  addExamples(
    group,
    'user create --location data alice',
    'user token --location data alice --expires-in 30d',
    'user grant --endpoint http://127.0.0.1:1234 alice read default',
  );
  const subcommand = (name: string, description: string, example: string) => {
    const command = addRootOptions(group.command(name)).description(description);
    addExamples(command, `user ${name} --location data ${example}`);
    return command;
  };

  subcommand('create', 'create a user, and a private repository of the same name', 'alice')
    .argument('<user>')
    .action(create);

  subcommand('list', 'list the users with their grants and the ids of their tokens', '--format json')
    .addOption(formatOption('how to list them', ['text', 'json']))
    .action(list);

  subcommand('remove', 'remove a user; their repository stays, for the admin alone', 'alice')
    .argument('<user>')
    .action(remove);

  subcommand('token', 'make a token for a user and print it, this once', 'alice --expires-in 30d --label laptop')
    .argument('<user>')
    .option('--expires-in <time>', 'such as 30d or 12h (default: it holds until it is revoked)')
    .option('--label <text>', 'what it is for')
    .action(token);

  subcommand('revoke', 'revoke a token', 'alice 3f9a1c07b2e4')
    .argument('<user>')
    .argument('<id>', 'the id of the token, as `user list` shows it')
    .action(revoke);

  subcommand('grant', 'let a user read or write a repository', 'alice write thesaurus')
    .argument('<user>')
    .addArgument(new Argument('<role>', 'a writer may also read').choices(GRANTED_ROLES))
    .argument('<repository>')
    .action(grant);

  subcommand('withdraw', "withdraw a user's grant on a repository", 'alice thesaurus')
    .argument('<user>')
    .argument('<repository>')
    .action(withdraw);
}

async function create(user: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, {}, (users) => users.create(user));
  console.log(`created the user ${user} and their private repository; \`trimaran user token\` makes a token`);
}

async function list(flags: ListFlags): Promise<void> {
  const accounts = await withUsers(flags, { readOnly: true }, (users) => users.list());
  if (flags.format === 'json') return console.log(JSON.stringify(accounts, undefined, 2));
  if (accounts.length === 0) console.error('there are no users');
  for (const line of accounts.flatMap(describeAccount)) console.log(makeVisible(line));
}

async function remove(user: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, { mustExist: true }, (users) => users.remove(user));
  console.log(`removed the user ${user}; their repository stays, for the admin alone, until it is dropped`);
}

/** The token alone goes to the standard output, so that it can be sent to a file. */
async function token(user: string, flags: TargetFlags & TokenOptions): Promise<void> {
  const { expiresIn, label } = flags;
  const issued = await withUsers(flags, { mustExist: true }, (users) => users.issueToken(user, { expiresIn, label }));
  console.error(makeVisible(`${describeToken(issued)}; it is shown only this once`));
  console.log(issued.token);
}

async function revoke(user: string, id: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, { mustExist: true }, (users) => users.revokeToken(user, id));
  console.log(`revoked the token ${id} of ${user}`);
}

async function grant(user: string, role: GrantedRole, repository: string, flags: TargetFlags): Promise<void> {
  await withUsers(flags, { mustExist: true }, (users) => users.grant(user, { repository, role }));
  console.log(`${user} may ${role} ${repository}`);
}

async function withdraw(user: string, repository: string, flags: TargetFlags): Promise<void> {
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
