/**
 * `definitions/` says what each command takes, and `commands/` does its work. The latter is imported only when the
 * command runs, so help comes at once.
 */
import { Command } from 'commander';
import { DESCRIPTION, VERSION } from '../host/own-package.js';
import { defineClear } from './definitions/clear.js';
import { defineConsole } from './definitions/console.js';
import { defineCorpus } from './definitions/corpus.js';
import { defineDump } from './definitions/dump.js';
import { defineFile } from './definitions/file.js';
import { defineLoad } from './definitions/load.js';
import { defineBackup, defineCompact, defineRestore, defineVerify } from './definitions/maintenance.js';
import { defineModel } from './definitions/model.js';
import { definePrefixes } from './definitions/prefixes.js';
import { defineReindex } from './definitions/reindex.js';
import { addRepositoryOptions, defineRepository } from './definitions/repository.js';
import { defineServe } from './definitions/serve.js';
import { addExamples, checkToken, takeLocationFromEnvironment } from './options/common.js';
import { defineExplain, defineQuery, defineUpdate } from './definitions/sparql.js';
import { defineUser } from './definitions/user.js';
import { defineVoid } from './definitions/void.js';

/** In the order of the help. */
const DEFINITIONS = [
  defineServe,
  defineLoad,
  defineCorpus,
  defineFile,
  defineQuery,
  defineUpdate,
  defineExplain,
  defineConsole,
  defineDump,
  defineVoid,
  defineClear,
  definePrefixes,
  defineReindex,
  defineModel,
  defineRepository,
  defineUser,
  defineBackup,
  defineRestore,
  defineVerify,
  defineCompact,
];

/** They reach all the repositories of a location, or one that it does not have yet, and are not pointed at one. */
const WHOLE_LOCATION_COMMANDS = ['console', 'repository', 'user', 'restore'];

export function createProgram(): Command {
  const program = new Command('trimaran').description(DESCRIPTION).version(VERSION).exitOverride();
  program.showHelpAfterError('(add --help to see how it is called)');
  program.hook('preAction', (_program, command) => checkToken(command));
  program.hook('preAction', (_program, command) => takeLocationFromEnvironment(command));
  addExamples(program, 'serve --demo', 'load --location data people.ttl', 'serve --location data');
  for (const define of DEFINITIONS) define(program);
  addRepositoryOptions(program, WHOLE_LOCATION_COMMANDS);
  return program;
}
