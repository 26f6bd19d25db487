/** The options that say which store a command works on. */
import { type Command, Option } from 'commander';
import type { Whereabouts } from '../target/in-repository.js';
import { pluginOption } from './common.js';
import { limitOption } from './limit.js';
import { tokenOption } from './token.js';
import * as parse from './values.js';

const LOCATION_VARIABLE = 'TRIMARAN_LOCATION';

interface TargetOptions {
  /** The command reads RDF itself, also for a server, so plug-ins and limits count then too. */
  readonly parsesHere?: boolean;
}

/** For a command that works on one repository, at a location or through a server. */
export function addTargetOptions(command: Command, options?: TargetOptions): Command {
  return addRepositoryOption(addRootOptions(command, options));
}

/** For a command that works on a whole location or a whole server. */
export function addRootOptions(command: Command, { parsesHere = false }: TargetOptions = {}): Command {
  const conflicts = parsesHere ? [] : ['endpoint'];
  return command
    .addOption(locationOption().conflicts('endpoint'))
    .option('--endpoint <url>', 'the SPARQL endpoint of a running server', parse.httpUrl)
    .addOption(tokenOption('the bearer token for --endpoint'))
    .option('--token-file <file>', 'a file that holds it, which keeps it out of the process list', parse.nonEmpty)
    .addOption(pluginOption().conflicts(conflicts))
    .addOption(limitOption().conflicts(conflicts))
    .hook('preAction', () => {
      const { location, endpoint } = command.opts();
      if (!location && !endpoint) command.error('error: give --location <dir> or --endpoint <url>');
    });
}

export function locationOption(): Option {
  return new Option(
    '--location <dir>',
    `the folder of the store, or a mongodb:// address; also read from ${LOCATION_VARIABLE}`,
  ).argParser(parse.nonEmpty);
}

export function requireLocation(command: Command): void {
  if (!command.opts().location) command.error("error: required option '--location <dir>' not specified");
}

/** Not left to commander, for which the variable would conflict with --endpoint and --demo. */
export function takeLocationFromEnvironment(command: Command): void {
  const location = process.env[LOCATION_VARIABLE];
  const { endpoint, demo } = command.opts();
  if (!location || endpoint || demo || command.getOptionValueSource('location') === 'cli') return;
  if (command.options.some((option) => option.name() === 'location')) command.setOptionValue('location', location);
}

export function repositoryOption(): Option {
  return new Option('--repository <name>', 'work on this repository, and not on the default one');
}

/** The action then gets the repository's own location or endpoint. */
export function addRepositoryOption(command: Command): Command {
  return command.addOption(repositoryOption().conflicts('demo')).hook('preAction', pointAtRepository);
}

async function pointAtRepository(command: Command): Promise<void> {
  const { repository, location, endpoint } = command.opts<{ repository?: string; location?: string; endpoint?: URL }>();
  if (repository === undefined) return;
  const root: Whereabouts = endpoint
    ? { endpoint }
    : { location: location ?? command.error('error: --repository needs --location <dir>') };
  const { inRepository } = await import('../target/in-repository.js');
  for (const [name, value] of Object.entries(await inRepository(root, repository))) command.setOptionValue(name, value);
}
