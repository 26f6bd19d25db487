import { UsageError } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import { readTextFile } from '../../host/files.js';
import type { LocationOptions } from '../../host/locations/open-location.js';
import type { RemoteOptions } from '../../host/remote/node-remote-access.js';
import { isToken } from '../options/values.js';
import { BuildBar } from '../output/build-progress.js';
import { reportWarnings } from '../output/report.js';
import type { Target } from './target.js';

/** Either a location or an endpoint. */
export type TargetFlags = RemoteOptions & {
  readonly plugin?: readonly string[];
  readonly limit?: Partial<Limits>;
  /** Stops the opening of a location, and every request to a server. */
  readonly signal?: AbortSignal;
} & (
    | { readonly location: string; readonly model?: string; readonly endpoint?: undefined }
    | { readonly endpoint: URL; readonly token?: string; readonly tokenFile?: string }
  );

interface Quiet {
  /** Keeps the warnings of the opening to itself. */
  readonly quiet?: boolean;
}

export async function withTarget<Result>(
  flags: TargetFlags,
  options: Pick<LocationOptions, 'readOnly' | 'mustExist' | 'keepModel' | 'allowMissingIndexes'> & Quiet,
  work: (target: Target) => Promise<Result>,
): Promise<Result> {
  if (!flags.endpoint) return withLocation({ ...locationOptionsOf(flags), ...options }, work);
  const { remoteEndpoint } = await import('../client/remote-endpoint.js');
  return work(remoteEndpoint(flags.endpoint, { ...flags, token: await tokenIn(flags) }));
}

export function locationOptionsOf(flags: TargetFlags & { readonly endpoint?: undefined }): LocationOptions {
  const { location, model, allowRemote, importDir, limit: limits, signal } = flags;
  return { location, model, allowRemote, importDir, limits, signal, pluginModules: flags.plugin };
}

export async function tokenIn(flags: {
  readonly token?: string;
  readonly tokenFile?: string;
}): Promise<string | undefined> {
  const file = flags.tokenFile;
  if (!file) return flags.token;
  const token = (await readTextFile(file)).trim();
  if (isToken(token)) return token;
  throw new UsageError('the file must hold one token of printable ASCII', { place: { file } });
}

async function withLocation<Result>(
  options: LocationOptions & Quiet,
  work: (target: Target) => Promise<Result>,
): Promise<Result> {
  const { withEndpoint } = await import('../../host/open-endpoint.js');
  const bar = new BuildBar();
  return withEndpoint({ ...options, onProgress: bar.show }, ({ endpoint, warnings }) => {
    bar.clear();
    if (!options.quiet) reportWarnings(warnings);
    return work(endpoint);
  }).finally(bar.clear);
}
