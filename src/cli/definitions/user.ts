import { Argument, type Command, Option } from 'commander';
import type { TokenOptions } from '../../host/users/users.js';
import { GRANTED_ROLES, type GrantedRole } from '../../repository/accounts/account.js';
import type { ListFlags } from '../commands/user.js';
import type { TargetFlags } from '../target/with-target.js';
import { addExamples, commandWithTarget } from '../options/common.js';

const commands = () => import('../commands/user.js');

export function defineUser(program: Command): void {
  const group = program.command('user').description('manage the users of a server, their tokens and their grants');
  addExamples(
    group,
    'user create --location data alice',
    'user token --location data alice --expires-in 30d',
    'user grant --endpoint http://127.0.0.1:1234 alice read default',
  );
  const define = (name: string, description: string, example: string) => {
    const command = commandWithTarget(group, name, description);
    addExamples(command, `user ${name} --location data ${example}`);
    return command;
  };

  define('create', 'create a user, and a private repository of the same name', 'alice')
    .argument('<user>')
    .action(async (user: string, flags: TargetFlags) => (await commands()).create(user, flags));

  define('list', 'list the users with their grants and the ids of their tokens', '--format json')
    .addOption(new Option('--format <name>', 'how to list them').choices(['text', 'json']).default('text'))
    .action(async (flags: ListFlags) => (await commands()).list(flags));

  define('remove', 'remove a user; their repository stays, for the admin alone', 'alice')
    .argument('<user>')
    .action(async (user: string, flags: TargetFlags) => (await commands()).remove(user, flags));

  define('token', 'make a token for a user and print it, this once', 'alice --expires-in 30d --label laptop')
    .argument('<user>')
    .option('--expires-in <time>', 'such as 30d or 12h (default: it holds until it is revoked)')
    .option('--label <text>', 'what it is for')
    .action(async (user: string, flags: TargetFlags & TokenOptions) => (await commands()).token(user, flags));

  define('revoke', 'revoke a token', 'alice 3f9a1c07b2e4')
    .argument('<user>')
    .argument('<id>', 'the id of the token, as `user list` shows it')
    .action(async (user: string, id: string, flags: TargetFlags) => (await commands()).revoke(user, id, flags));

  define('grant', 'let a user read or write a repository', 'alice write thesaurus')
    .argument('<user>')
    .addArgument(new Argument('<role>', 'a writer may also read').choices(GRANTED_ROLES))
    .argument('<repository>')
    .action(async (user: string, role: GrantedRole, repository: string, flags: TargetFlags) =>
      (await commands()).grant(user, { repository, role }, flags),
    );

  define('withdraw', "withdraw a user's grant on a repository", 'alice thesaurus')
    .argument('<user>')
    .argument('<repository>')
    .action(async (user: string, repository: string, flags: TargetFlags) =>
      (await commands()).withdraw(user, repository, flags),
    );
}
