/** A location as an `Endpoint` that works in the calling thread. */
import { mediaTypesOf } from '../formats/rdf-parser.js';
import { partsOf, Repository } from '../repository/repository.js';
import type { OpenedEndpoint } from './endpoint.js';
import { importPlugins } from './import-plugins.js';
import { locationAt } from './locations/location-at.js';
import { type LocationOptions, openLocation } from './locations/open-location.js';
import { nodeRemoteAccess } from './remote/node-remote-access.js';
import { repositoryEndpoint } from './repository-endpoint.js';

export async function openEndpoint(options: LocationOptions): Promise<OpenedEndpoint> {
  return (await open(options)).opened;
}

/** For one piece of work. If that fails, a model that was named for it does not stay either. */
export async function withEndpoint<Result>(
  options: LocationOptions,
  work: (opened: OpenedEndpoint) => Promise<Result>,
): Promise<Result> {
  const { opened, repository, replacedModel } = await open(options);
  try {
    return await work(opened);
  } catch (error) {
    if (options.model && replacedModel && !options.readOnly) await repository.setModel(replacedModel);
    throw error;
  } finally {
    await repository.close();
  }
}

async function open(given: LocationOptions) {
  const options = { ...given, plugins: [...(given.plugins ?? []), ...(await importPlugins(given.pluginModules))] };
  // Checked first, so that bad options create nothing.
  const remote = nodeRemoteAccess(options);
  const { backend, openScratch, model, storedModel, warnings } = await openLocation(options);
  const location = locationAt(options.location);
  const repository = await Repository.open({
    ...options,
    location: location.folder,
    backend,
    openScratch,
    model,
    remote,
  });
  const { settings } = await repository.model();
  const pluginMediaTypes = mediaTypesOf(partsOf(repository).models.registry.parsers);
  return {
    repository,
    replacedModel: model && storedModel,
    opened: { pluginMediaTypes, endpoint: repositoryEndpoint(repository, location), settings, warnings },
  };
}
