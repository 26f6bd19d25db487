/** The options and the help that several commands have. */
import { type Command, Option } from 'commander';
import type { RdfSyntax } from '../../formats/rdf-syntaxes.js';
import * as parse from './values.js';
import { limitOption } from './limit.js';

const LOCATION_VARIABLE = 'TRIMARAN_LOCATION';

/** A command that works on a location or through a server. */
export function commandWithTarget(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .addOption(locationOption().conflicts('endpoint'))
    .option('--endpoint <url>', 'the SPARQL endpoint of a running server', parse.httpUrl)
    .addOption(tokenOption('the bearer token for --endpoint'))
    .option('--token-file <file>', 'a file that holds it, which keeps it out of the process list', parse.nonEmpty)
    .addOption(pluginOption().conflicts(name === 'load' ? [] : 'endpoint')) // load parses here, also for a server
    .addOption(limitOption().conflicts(name === 'load' ? [] : 'endpoint'))
    .hook('preAction', (command) => {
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

export function modelOption(): Option {
  const description = 'the model to put in force (default: the one that the store remembers)';
  return new Option('--model <file>', description).argParser(parse.nonEmpty);
}

export function timeoutOption(): Option {
  const description = "in seconds, or with a unit such as 500ms (default: the model's)";
  return new Option('--timeout <time>', description).argParser(parse.duration);
}

export function pluginOption(): Option {
  const description = 'a file or package that adds node kinds, functions, aggregates or parsers; may be repeated';
  const collect = (text: string, earlier: readonly string[] = []) => [...earlier, parse.nonEmpty(text)];
  return new Option('--plugin <module>', description).argParser(collect);
}

/** @param conflicts By default --endpoint, since a server that does the work has its own. */
export function addRemoteOptions(command: Command, conflicts = ['endpoint']): void {
  const hosts = 'let SERVICE, LOAD and JSON-LD contexts reach host, host:port, *.domain or *; may be repeated';
  const folder = 'let file: URLs name the files under this folder';
  command
    .addOption(new Option('--allow-remote <host>', hosts).argParser(parse.hosts).conflicts(conflicts))
    .addOption(new Option('--import-dir <dir>', folder).argParser(parse.nonEmpty).conflicts(conflicts));
}

export function syntaxOption(description: string, syntaxes: readonly RdfSyntax[]): Option {
  const names = syntaxes.map(({ name }) => name).join(', ');
  return new Option('--format <name>', `${names}: ${description}`).argParser(parse.syntaxAmong(syntaxes));
}

export function addGraphOptions(command: Command): void {
  command
    .option('--graph <iri>', 'only this named graph', parse.nonEmpty)
    .addOption(new Option('--default-graph', 'only the default graph').conflicts('graph'));
}

export function tokenOption(description: string): Option {
  return new Option('--token <token>', description).env('TRIMARAN_TOKEN');
}

/** Not left to commander, whose message would quote the token. An empty one is most likely an unset shell variable. */
export function checkToken(command: Command): void {
  for (const option of command.options.filter((candidate) => candidate.name().endsWith('token'))) {
    const token = command.getOptionValue(option.attributeName()) as string | undefined;
    if (token === undefined || parse.isToken(token)) continue;
    command.error(`error: the token (${option.long} or ${option.envVar}) must be printable ASCII, and not empty`);
  }
}

export function addExamples(command: Command, ...examples: string[]): void {
  const heading = examples.length === 1 ? 'Example' : 'Examples';
  command.addHelpText('after', `\n${heading}:\n${examples.map((example) => `  trimaran ${example}`).join('\n')}`);
}
