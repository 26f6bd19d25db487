import { type Command, Option } from 'commander';
import { RDF_SYNTAXES } from '../../formats/rdf-syntaxes.js';
import type { LoadFlags } from '../load/load-sources.js';
import { addExamples, addRemoteOptions, modelOption } from '../options/common.js';
import { addTargetOptions } from '../options/target.js';
import * as parse from '../options/values.js';

const SYNTAX_NAMES = RDF_SYNTAXES.map(({ name }) => name).join(', ');

export function define(command: Command): void {
  addTargetOptions(command, { parsesHere: true })
    .argument(
      '<source...>',
      'files (plain, gzip, bzip2 or xz), folders, a qEndpoint data directory, URLs, or - for standard input',
    )
    .addOption(modelOption().conflicts('endpoint'))
    .option('--format <name>', `${SYNTAX_NAMES}, or a plug-in's: the syntax, if names and content do not tell it`)
    .option('--graph <iri>', 'the graph for triples that name none', parse.nonEmpty)
    .option('--base <iri>', 'the base for relative IRIs, which otherwise stay as written', parse.absoluteIri)
    .option('--replace', 'take the place of what --graph holds, or else of each graph that the sources fill')
    .addOption(new Option('--skip-invalid', 'skip and report bad lines of N-Triples and N-Quads').conflicts('strict'))
    .option('--strict', 'refuse whatever the standard of the syntax refuses')
    .option('--no-prefixes', "do not add the sources' prefixes to the default ones")
    .option('--ignore-unmerged', 'load the HDT file of a qEndpoint directory even if it lacks the latest changes')
    .action(async (sources: string[], flags: LoadFlags) => {
      if (sources.indexOf('-') !== sources.lastIndexOf('-')) command.error('error: - can be read only once');
      const { loadSources } = await import('../load/load-sources.js');
      await loadSources(sources, flags, (problem) => command.error(`error: ${problem}`));
    });
  addRemoteOptions(command, []); // the sources are read here, also for a server
  addExamples(
    command,
    'load --location data people.ttl places.nt.gz',
    'load --location data --graph http://example.org/thesaurus --replace edition-2/',
    'load --location data qendpoint/',
    'load --endpoint http://127.0.0.1:1234/sparql https://example.org/people.ttl',
  );
}
