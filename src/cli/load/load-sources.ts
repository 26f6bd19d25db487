import { resolveLimits } from '../../base/limits.js';
import type { PluggedParser } from '../../formats/rdf-parser.js';
import { RDF_SYNTAXES, syntaxByAnyName } from '../../formats/rdf-syntaxes.js';
import type { RdfSource } from '../../formats/read-rdf.js';
import type { LoadSummary } from '../../host/endpoint.js';
import { importPlugins } from '../../host/import-plugins.js';
import type { Plugin } from '../../repository/plugins/plugin.js';
import { registerPlugins } from '../../repository/plugins/register-plugins.js';
import { ProgressBar } from '../output/progress-bar.js';
import { count, reportWarnings, timeSince } from '../output/report.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';
import { findInputs, type Input } from './inputs.js';
import { isQEndpointDirectory } from './qendpoint/data-directory.js';
import type { DirectoryImport } from './qendpoint/directory-import.js';

const MOST_PASSED_OVER_NAMED = 20;

export type LoadFlags = TargetFlags & {
  readonly model?: string;
  readonly format?: string;
  readonly graph?: string;
  readonly base?: string;
  readonly replace?: boolean;
  readonly skipInvalid?: boolean;
  readonly strict?: boolean;
  readonly ignoreUnmerged?: boolean;
  /** False after `--no-prefixes`. */
  readonly prefixes: boolean;
};

/** Ends the command as a wrong call. */
type Refuse = (problem: string) => never;

export async function loadSources(names: readonly string[], flags: LoadFlags, refuse: Refuse): Promise<void> {
  const { model, graph, base, replace, skipInvalid, strict } = flags;
  const plugins = await importPlugins(flags.plugin);
  const { parsers } = registerPlugins(plugins);
  const forced = flags.format === undefined ? {} : forcedSyntax(flags.format, parsers, refuse);
  const start = performance.now();

  let passedOver = 0;
  const onPassedOver = (file: string, reason: string) => {
    if (++passedOver <= MOST_PASSED_OVER_NAMED) reportWarnings([`passed over ${file}: ${reason}`]);
  };
  const limits = resolveLimits(flags.limit);
  const [directory, ...otherDirectories] = names.filter((name) => name !== '-' && isQEndpointDirectory(name));
  if (otherDirectories.length > 0) refuse('load one qEndpoint data directory at a time, since each has its own model');
  const imported = directory === undefined ? undefined : await prepareImport(directory, flags, plugins);
  const paths = names.map((name) => (imported && name === directory ? imported.hdtFile : name));
  const inputs = await findInputs(paths, {
    model,
    location: locationOf(flags),
    syntax: forced.syntax,
    parsers,
    limits,
    onPassedOver,
  });

  const progress = new ProgressBar(totalSize(inputs));
  async function* sources(): AsyncGenerator<RdfSource> {
    for (const input of inputs) {
      const source = await input.open();
      yield { ...source, ...forced, content: progress.track(source.content) };
    }
  }

  const request = {
    sources: sources(),
    graph,
    baseIri: base,
    replace,
    skipInvalid,
    strict,
    adoptPrefixes: flags.prefixes,
  };
  const summary = await withTarget(flags, {}, (target) => {
    const loadAll = () => target.load(request, flags.signal).finally(() => progress.clear());
    return imported ? imported.around(target, loadAll) : loadAll();
  });
  reportWarnings(summary.warnings);
  const others = passedOver > 0 ? ` (${passedOver.toLocaleString('en')} passed over)` : '';
  console.log(`${describeLoad(summary)} from ${count(inputs.length, 'file')}${others} in ${timeSince(start)}`);
  if (imported?.extras.length) console.log(`took over ${imported.extras.join(' and ')}`);
}

async function prepareImport(
  directory: string,
  flags: LoadFlags,
  plugins: readonly Plugin[],
): Promise<DirectoryImport> {
  const { DirectoryImport } = await import('./qendpoint/directory-import.js');
  return DirectoryImport.prepare(directory, {
    plugins,
    location: locationOf(flags),
    takesModel: flags.model === undefined,
    takesPrefixes: flags.prefixes,
    ignoreUnmerged: flags.ignoreUnmerged,
  });
}

function locationOf(flags: TargetFlags): string | undefined {
  return flags.endpoint ? undefined : flags.location;
}

/** A parser of a plug-in is chosen through its media type. */
function forcedSyntax(
  format: string,
  parsers: readonly PluggedParser[],
  refuse: Refuse,
): Pick<RdfSource, 'syntax' | 'mediaType'> {
  const plugged = parsers.find(({ parser }) =>
    [parser.name, ...parser.extensions, ...parser.mediaTypes].includes(format),
  );
  if (plugged) return { mediaType: plugged.parser.mediaTypes[0] };
  const syntax = syntaxByAnyName(format);
  if (syntax) return { syntax: syntax.name };
  const names = [...RDF_SYNTAXES, ...parsers.map(({ parser }) => parser)].map(({ name }) => name);
  return refuse(`option '--format <name>' argument '${format}' is invalid. Choose from ${names.join(', ')}.`);
}

/** 0 unless every size is known. */
function totalSize(inputs: readonly Input[]): number {
  if (inputs.some(({ size }) => size === undefined)) return 0;
  return inputs.reduce((total, { size = 0 }) => total + size, 0);
}

function describeLoad({ read, added, removed, skipped }: LoadSummary): string {
  const notes = [`${added.toLocaleString('en')} new`];
  if (removed !== undefined) notes.push(`${removed.toLocaleString('en')} removed`);
  if (skipped > 0) notes.push(`${count(skipped, 'bad line')} skipped`);
  return `loaded ${count(read, 'statement')} (${notes.join(', ')})`;
}
