import { resolveLimits } from '../../rdf/limits.js';
import { openEndpoint } from '../open-endpoint.js';
import type { LocationOptions } from '../open-location.js';
import { OpenRepositories } from './open-repositories.js';
import type { OwnedRepositories } from './repositories.js';
import { repositorySource } from './repository-source.js';

/** The repositories of a location, in the calling thread. None is opened until it is used, the default one included. */
export function localRepositories(options: LocationOptions): OwnedRepositories {
  return new OpenRepositories(repositorySource(options, openEndpoint), resolveLimits(options.limits));
}
