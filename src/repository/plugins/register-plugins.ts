import { UsageError } from '../../base/errors.js';
import type { PluggedParser } from '../../formats/rdf-parser.js';
import type { NodeKind } from '../../model/node-kind.js';
import type { Term } from '../../rdf/terms.js';
import type { Extension } from '../../sparql/extension.js';
import { BUILT_IN_LIBRARIES, BUILT_IN_PLUGINS } from './built-in-plugins.js';
import { checkPlugin } from './check-plugin.js';
import { guardPlugin, mapValues } from './guard-plugin.js';
import type { Plugin } from './plugin.js';

/** All plug-ins together, in the forms that the compiler, the query engine and the readers take. */
export interface Registry {
  readonly kinds: readonly NodeKind[];
  /** Besides those of the kinds. */
  readonly extensions: readonly Extension[];
  /** The IRIs that the parser of queries must know for aggregates. */
  readonly aggregates: ReadonlySet<string>;
  readonly parsers: readonly PluggedParser[];
}

/** The built-in ones come first. Throws a `UsageError` if one has the wrong shape, or if two give the same thing. */
export function registerPlugins(given: readonly Plugin[] = []): Registry {
  if (!Array.isArray(given)) throw new UsageError('plugins must be an array');
  const outside = [...new Set<Plugin>(given)];
  outside.forEach((plugin, position) =>
    checkPlugin(plugin, plugin?.name ? `"${plugin.name}"` : `plugins[${position}]`),
  );
  refuseClashes(outside);

  const all = [...BUILT_IN_PLUGINS, ...outside.map(guardPlugin)];
  const kindsByType = new Map(all.flatMap(({ kinds = [] }) => kinds).map((kind) => [kind.type, kind]));
  return {
    kinds: [...kindsByType.values()],
    extensions: [...BUILT_IN_LIBRARIES.map((library) => ({ library })), ...all.map(extensionOf)],
    aggregates: new Set([
      ...BUILT_IN_LIBRARIES.flatMap(({ aggregates }) => aggregates),
      ...all.flatMap(({ aggregates = {} }) => Object.keys(aggregates)),
    ]),
    parsers: all.flatMap(({ name, parsers = [] }) => parsers.map((parser) => ({ plugin: name, parser }))),
  };
}

/** The casts hold since built-in and guarded plug-ins give only the store's own terms. */
function extensionOf({ functions, aggregates, rewrite }: Plugin): Extension {
  return {
    rewrite,
    functions: mapValues(functions, (call) => (args) => call(...args) as Term | undefined),
    aggregates: mapValues(aggregates, (start) => () => {
      const group = start();
      return { add: (term) => term && group.add(term), result: () => group.result() as Term | undefined };
    }),
  };
}

function refuseClashes(plugins: readonly Plugin[]): void {
  const owners = new Map<string, string>();
  for (const plugin of plugins) {
    for (const claim of claimsOf(plugin)) {
      const owner = owners.get(claim);
      if (owner) throw new UsageError(`${claim} is given twice, by the plug-ins "${owner}" and "${plugin.name}"`);
      owners.set(claim, plugin.name);
    }
  }
}

function claimsOf({ kinds = [], functions = {}, aggregates = {}, parsers = [] }: Plugin): string[] {
  return [
    ...kinds.map(({ type }) => `the node kind <${type}>`),
    ...[functions, aggregates].flatMap(Object.keys).map((iri) => `the function <${iri}>`),
    ...parsers.flatMap(({ mediaTypes, extensions }) => [
      ...mediaTypes.map((mediaType) => `a parser for ${mediaType}`),
      ...extensions.map((extension) => `a parser for .${extension}`),
    ]),
  ];
}
