/** Only the person who starts the process names plug-ins. Nothing in a model, a store or a request leads here. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, UsageError } from '../base/errors.js';
import { checkPlugin } from '../repository/plugins/check-plugin.js';
import type { Plugin } from '../repository/plugins/plugin.js';

const LOOKS_LIKE_FILE = /^\.|^[^@].*\.[cm]?[jt]s$/;

/** @param modules Files, or packages that are installed in the working directory or beside Trimaran. */
export async function importPlugins(modules: readonly string[] = []): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const name of modules) plugins.push(await importPlugin(name));
  return plugins;
}

async function importPlugin(name: string): Promise<Plugin> {
  const specifier = locate(name);
  let plugin: unknown;
  try {
    ({ default: plugin } = (await import(specifier)) as { default?: unknown });
  } catch (cause) {
    const isMissing = specifier === name && messageOf(cause).startsWith(`Cannot find package '${packageOf(name)}'`);
    const problem = isMissing ? 'is neither a file nor an installed package' : `failed to load: ${messageOf(cause)}`;
    throw new UsageError(`the plug-in ${name} ${problem}`, { cause });
  }
  if (plugin === undefined) {
    throw new UsageError(`the plug-in ${name} has no default export; write "export default { name, … }"`);
  }
  checkPlugin(plugin, name);
  return plugin;
}

function locate(name: string): string {
  const { resolve: resolveHere } = createRequire(resolve('package.json'));
  for (const request of [resolve(name), name]) {
    try {
      const found = resolveHere(request);
      if (isAbsolute(found)) return pathToFileURL(found).href;
    } catch {
      // The next way may find it.
    }
  }
  if (existsSync(name))
    throw new UsageError(`the plug-in ${name} is a folder with no main file; name the module in it`);
  if (isAbsolute(name) || LOOKS_LIKE_FILE.test(name)) throw new UsageError(`the plug-in ${name} does not exist`);
  // A package that exports only for `import` is hidden from `require`.
  return name;
}

function packageOf(name: string): string {
  return name.split('/', name.startsWith('@') ? 2 : 1).join('/');
}
