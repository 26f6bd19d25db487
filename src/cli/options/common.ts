/** The options and the help that several commands have. */
import { type Command, Option } from 'commander';
import { type RdfSyntax, type RdfSyntaxName, syntaxByFileName, syntaxByName } from '../../formats/rdf-syntaxes.js';
import * as parse from './values.js';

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

export function addGraphOptions(command: Command): void {
  command
    .option('--graph <iri>', 'only this named graph', parse.nonEmpty)
    .addOption(new Option('--default-graph', 'only the default graph').conflicts('graph'));
}

export function outputOption(description = 'gzipped if it ends in .gz (default: standard output)'): Option {
  return new Option('--output <file>', description).argParser(parse.nonEmpty);
}

/** A file whose name promises a packing other than gzip would be written plain. */
export function refuseUnwritableOutput(command: Command): void {
  const { output = '' } = command.opts<{ output?: string }>();
  const extension = /\.(bz2|bzip2|xz|zst|zip|tar|tgz)(\.gz)?$/i.exec(output)?.[0];
  if (extension) command.error(`error: ${command.name()} writes no ${extension} files, only plain ones and .gz`);
}

/** The first of the names is the default. */
export function formatOption(description: string, names: readonly string[]): Option {
  return new Option('--format <name>', description).choices(names).default(names[0]);
}

export interface RdfOutputFlags {
  /** Filled in, if it was not given. */
  readonly format: RdfSyntax;
  readonly output?: string;
}

/** `--format` and `--output`, for a command that writes RDF. */
export function addRdfOutputOptions(command: Command, syntaxes: readonly RdfSyntax[], fallback: RdfSyntaxName): void {
  const names = syntaxes.map(({ name }) => name).join(', ');
  const description = `${names}: the syntax (default: by the output's name, or else ${fallback})`;
  command
    .option('--format <name>', description, parse.syntaxAmong(syntaxes))
    .addOption(outputOption())
    .hook('preAction', () => {
      const { format, output = '' } = command.opts<Partial<RdfOutputFlags>>();
      command.setOptionValue('format', format ?? syntaxByFileName(output) ?? syntaxByName(fallback));
    });
}

/** For a command that asks before it destroys something. */
export function addYesOption(command: Command): Command {
  return command.option('-y, --yes', 'do not ask first').hook('preAction', () => {
    if (command.opts().yes || process.stdin.isTTY) return;
    command.error(`error: there is no terminal to ask at; add --yes to ${command.name()}`);
  });
}

export function addExamples(command: Command, ...examples: string[]): void {
  const heading = examples.length === 1 ? 'Example' : 'Examples';
  command.addHelpText('after', `\n${heading}:\n${examples.map((example) => `  trimaran ${example}`).join('\n')}`);
}
