import { UsageError } from '../../base/errors.js';
import { isMongoAddress, shownAddress } from '../../storage/backends/mongodb/address.js';
import { FolderLocation } from './folder-location.js';
import type { Location } from './location.js';
import { MongoLocation } from './mongo-location.js';

const ANY_ADDRESS = /^\s*["']?[a-z][a-z\d+.-]+:\/\//i;

/** A folder's path or a MongoDB address. Nothing is touched yet. */
export function locationAt(text: string): Location {
  if (isMongoAddress(text)) return new MongoLocation(text);
  // Otherwise a misspelt address would become a folder, with the password in its name.
  if (!ANY_ADDRESS.test(text)) return new FolderLocation(text);
  throw new UsageError(`${shownAddress(text)} is neither a folder nor a mongodb:// or mongodb+srv:// address`);
}

export function folderOf(location: string | undefined): string | undefined {
  return location === undefined ? undefined : locationAt(location).folder;
}
