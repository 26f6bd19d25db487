/** Every command with its arguments and flags. Users' scripts depend on these, so a change here is a change for them. */
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { cli } from '../support/cli.js';

const LOCATION = '--location <dir> $TRIMARAN_LOCATION';
const REPOSITORY = '--repository <name>';
const TOKEN = '--token <token> $TRIMARAN_TOKEN';
const PLUGIN = '--plugin <module>';
const LIMIT = '--limit <name=value>';

const WHOLE_LOCATION_OR_SERVER = [LOCATION, '--endpoint <url>', TOKEN, '--token-file <file>', PLUGIN, LIMIT];
const ONE_REPOSITORY = [...WHOLE_LOCATION_OR_SERVER, REPOSITORY];
const REMOTE = ['--allow-remote <host>', '--import-dir <dir>'];
const SPARQL = [...ONE_REPOSITORY, ...REMOTE, '--file <file>', '--bind <name=term>', '--timeout <time>'];
const GRAPH = ['--graph <iri>', '--default-graph'];
const MODEL_TOOL = [LOCATION, REPOSITORY, PLUGIN];

const COMMANDS = {
  trimaran: ['-V, --version'],
  'trimaran serve': [
    LOCATION,
    REPOSITORY,
    PLUGIN,
    LIMIT,
    ...REMOTE,
    '--model <file>',
    '--port <number>',
    '--host <address>',
    '--name <name>',
    '--examples <dir>',
    '--demo',
    TOKEN,
    '--write-token <token> $TRIMARAN_WRITE_TOKEN',
    '--read-token <token> $TRIMARAN_READ_TOKEN',
    '--access-file <file> $TRIMARAN_ACCESS_FILE',
    '--private',
    '--read-only',
    '--tls-cert <file>',
    '--tls-key <file>',
    '--public-url <url>',
    '--cors <origin>',
    '--slow-query <time>',
    '--log-requests',
    '--log-format <name>',
  ],
  'trimaran load <source...>': [
    ...ONE_REPOSITORY,
    ...REMOTE,
    '--model <file>',
    '--format <name>',
    '--graph <iri>',
    '--base <iri>',
    '--replace',
    '--skip-invalid',
    '--strict',
    '--no-prefixes',
    '--ignore-unmerged',
  ],
  'trimaran corpus': [...ONE_REPOSITORY, '--words <file>', '--docs <file>', '--remove'],
  'trimaran file': [],
  'trimaran file put <file>': [...ONE_REPOSITORY, '--iri <iri>', '--name <name>', '--type <type>', '--graph <iri>'],
  'trimaran file get <iri>': [...ONE_REPOSITORY, '--output <file>'],
  'trimaran file remove <iri>': ONE_REPOSITORY,
  'trimaran file list': ONE_REPOSITORY,
  'trimaran query [text]': [...SPARQL, '--format <name>', '--output <file>'],
  'trimaran update [text]': [...SPARQL, '--model <file>'],
  'trimaran explain [text]': [...SPARQL, '--analyze', '--format <name>'],
  'trimaran console': [...ONE_REPOSITORY, ...REMOTE, '--timeout <time>'],
  'trimaran dump': [...ONE_REPOSITORY, ...GRAPH, '--union', '--format <name>', '--output <file>'],
  'trimaran void': [...ONE_REPOSITORY, '--format <name>', '--output <file>', '--public-url <url>'],
  'trimaran clear': [...ONE_REPOSITORY, ...GRAPH, '-y, --yes'],
  'trimaran prefixes': [
    ...ONE_REPOSITORY,
    '--set <prefix=iri...>',
    '--remove <prefix...>',
    '--replace',
    '--format <name>',
  ],
  'trimaran reindex': [...ONE_REPOSITORY, '--model <file>', '--index <id>'],
  'trimaran model': [],
  'trimaran model init': [...MODEL_TOOL, '--output <file>', '-y, --yes'],
  'trimaran model check <file>': MODEL_TOOL,
  'trimaran model graph [file]': [...MODEL_TOOL, '--format <name>'],
  'trimaran model trace [file] [triple]': [...MODEL_TOOL, '--type <iri>', '--graph <iri>', '--format <name>'],
  'trimaran model apply <file>': [...ONE_REPOSITORY, '--dry-run'],
  'trimaran repository': [],
  'trimaran repository list': WHOLE_LOCATION_OR_SERVER,
  'trimaran repository create <name>': [...WHOLE_LOCATION_OR_SERVER, '--model <file>'],
  'trimaran repository close <name>': WHOLE_LOCATION_OR_SERVER,
  'trimaran repository remove <name>': [...WHOLE_LOCATION_OR_SERVER, '-y, --yes'],
  'trimaran user': [],
  'trimaran user create <user>': WHOLE_LOCATION_OR_SERVER,
  'trimaran user list': [...WHOLE_LOCATION_OR_SERVER, '--format <name>'],
  'trimaran user remove <user>': WHOLE_LOCATION_OR_SERVER,
  'trimaran user token <user>': [...WHOLE_LOCATION_OR_SERVER, '--expires-in <time>', '--label <text>'],
  'trimaran user revoke <user> <id>': WHOLE_LOCATION_OR_SERVER,
  'trimaran user grant <user> <role> <repository>': WHOLE_LOCATION_OR_SERVER,
  'trimaran user withdraw <user> <repository>': WHOLE_LOCATION_OR_SERVER,
  'trimaran backup [file]': [...ONE_REPOSITORY, '--output <file>', '--all'],
  'trimaran restore <file>': [LOCATION, REPOSITORY, '--replace'],
  'trimaran verify': ONE_REPOSITORY,
  'trimaran compact': [LOCATION, REPOSITORY],
};

const withSubcommands = (command) => [command, ...command.commands.flatMap(withSubcommands)];
const wordsOf = (command) => (command ? [...wordsOf(command.parent), command.name()] : []);

function describeArgument(argument) {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${name}>` : `[${name}]`;
}

function describeOption({ flags, envVar, description }) {
  const variable = envVar ?? /also read from (\w+)/.exec(description)?.[1];
  return variable ? `${flags} $${variable}` : flags;
}

const commands = withSubcommands(await createProgram());

test('the commands, arguments, flags and variables are those of this list', () => {
  const found = commands.map((command) => [
    [...wordsOf(command), ...command.registeredArguments.map(describeArgument)].join(' '),
    command.options.map(describeOption).sort(),
  ]);
  const listed = Object.entries(COMMANDS).map(([call, flags]) => [call, flags.toSorted()]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(listed));
});

test.each(commands.map((command) => wordsOf(command).join(' ')))('"%s --help" has an example', async (call) => {
  const { status, stdout } = await cli([...call.split(' ').slice(1), '--help']);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples?:\n  ${call}`));
});
