/** What `load` takes from a qEndpoint data directory: the HDT file, the model and the prefixes. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DataError } from '../../../base/errors.js';
import { readRdf } from '../../../formats/read-rdf.js';
import { readTextFile } from '../../../host/files.js';
import { locationAt } from '../../../host/locations/location-at.js';
import { checkModel } from '../../../host/locations/open-location.js';
import { DEFAULT_MODEL_FILE } from '../../../host/locations/store-files.js';
import type { Prefixes } from '../../../rdf/prefixes.js';
import type { ModelsOptions } from '../../../repository/live-model/models.js';
import { problemWithPrefix } from '../../../repository/prefixes/declared-prefixes.js';
import { withBuildProgress } from '../../output/build-progress.js';
import { reportWarnings } from '../../output/report.js';
import type { Target } from '../../target/target.js';
import { hdtFileIn } from './data-directory.js';
import { unmergedChanges } from './unmerged-changes.js';

const PREFIXES_FILE = 'prefixes.sparql';
const MOST_FINDINGS_SHOWN = 10;

export interface ImportOptions extends ModelsOptions {
  /** Absent for a server. */
  readonly location?: string;
  readonly takesModel: boolean;
  readonly takesPrefixes: boolean;
  readonly ignoreUnmerged?: boolean;
}

export class DirectoryImport {
  private constructor(
    readonly hdtFile: string,
    private readonly modelText: string | undefined,
    private readonly prefixes: Prefixes,
    private readonly isNewStore: boolean,
  ) {}

  /** Reads and checks all but the HDT file, before any store is touched. */
  static async prepare(directory: string, options: ImportOptions): Promise<DirectoryImport> {
    const { location, takesModel, takesPrefixes } = options;
    await refuseUnmerged(directory, options);
    const [modelFile, prefixesFile] = [DEFAULT_MODEL_FILE, PREFIXES_FILE].map((name) => join(directory, name));
    const checked = takesModel && existsSync(modelFile) ? await checkModel(modelFile, options) : undefined;
    reportWarnings(checked?.warnings ?? []);
    const prefixes = takesPrefixes && existsSync(prefixesFile) ? await readPrefixes(prefixesFile) : {};
    const isNewStore = location !== undefined && !(await locationAt(location).hasStore());
    return new DirectoryImport(hdtFileIn(directory), checked?.model?.text, prefixes, isNewStore);
  }

  /** The files that are taken besides the HDT file. */
  get extras(): string[] {
    const hasPrefixes = Object.keys(this.prefixes).length > 0;
    return [...(this.modelText === undefined ? [] : [DEFAULT_MODEL_FILE]), ...(hasPrefixes ? [PREFIXES_FILE] : [])];
  }

  /** A new store gets the model first, so that its indexes are built once. Any other is as it was if the load fails. */
  async around<Result>(target: Target, load: () => Promise<Result>): Promise<Result> {
    if (this.isNewStore) await this.#putModelInForce(target);
    const result = await load();
    if (!this.isNewStore) await this.#putModelInForce(target);
    if (Object.keys(this.prefixes).length > 0) {
      reportWarnings((await target.changePrefixes({ prefixes: this.prefixes, mode: 'patch' })).warnings);
    }
    return result;
  }

  async #putModelInForce(target: Target): Promise<void> {
    const text = this.modelText;
    if (text === undefined) return;
    reportWarnings((await withBuildProgress((...control) => target.setModel({ text }, ...control))).warnings);
  }
}

async function refuseUnmerged(directory: string, { ignoreUnmerged }: ImportOptions): Promise<void> {
  const findings = await unmergedChanges(directory);
  const shown = findings.slice(0, MOST_FINDINGS_SHOWN);
  const refuse = (problem: string, advice: string) =>
    new DataError([problem, ...shown.map((finding) => `  ${finding}`), advice].join('\n'), {
      place: { file: directory },
    });
  const exporting = 'export the data from qEndpoint with CONSTRUCT WHERE { ?s ?p ?o }, and load that file';
  if (!existsSync(hdtFileIn(directory))) {
    const problem = `this qEndpoint directory has no ${hdtFileIn('')}, and no other storage mode can be read`;
    throw refuse(problem, `Instead, ${exporting}.`);
  }
  if (findings.length === 0) return;
  if (ignoreUnmerged) return reportWarnings(shown.map((finding) => `unmerged changes are left behind: ${finding}`));
  throw refuse(
    'qEndpoint may have unmerged changes, which are not in its HDT file and would be left behind:',
    `Start qEndpoint, call /api/endpoint/merge, wait until /api/endpoint/is_merging says false, and stop it.\nOr ${exporting}.\nTo load the HDT file as it is, give --ignore-unmerged.`,
  );
}

/** Its `PREFIX` lines and comments are Turtle too. */
async function readPrefixes(file: string): Promise<Prefixes> {
  const prefixes = new Map<string, string>();
  const onPrefix = (prefix: string, namespace: string) => {
    const problem = problemWithPrefix(prefix, namespace);
    if (problem) reportWarnings([`${file}: the prefix ${prefix}: is left out: ${problem}`]);
    else prefixes.set(prefix, namespace);
  };
  for await (const quads of readRdf({ name: file, syntax: 'ttl', content: await readTextFile(file) }, { onPrefix })) {
    if (quads.length > 0) throw new DataError('expected only PREFIX lines, but found triples', { place: { file } });
  }
  return Object.fromEntries(prefixes);
}
