/** Finding, creating and deleting what makes up one store in a database. */
import { BlockCollection } from './block-collection.js';
import { BlockLists } from './block-lists.js';
import { Connection } from './connection.js';
import { RootDocument } from './root-document.js';

export interface StoreParts {
  readonly root: RootDocument;
  readonly blocks: BlockCollection;
  readonly lists: BlockLists;
}

export async function findStore(connection: Connection, name: string): Promise<StoreParts | undefined> {
  const root = await RootDocument.find(connection, name);
  return root && { root, ...collectionsOf(connection, name) };
}

/** The root comes last, since it is what makes a store exist. */
export async function createStore(connection: Connection, name: string): Promise<void> {
  const { blocks, lists } = collectionsOf(connection, name);
  await Promise.all([blocks.create(), lists.create()]);
  await RootDocument.create(connection, name);
}

/** Deletes a store, or whatever an interrupted creation or deletion has left of it. Those who use it are told so. */
export async function dropStore(address: string, name: string): Promise<void> {
  const connection = await Connection.open(address);
  try {
    const { blocks, lists } = collectionsOf(connection, name);
    await (await RootDocument.find(connection, name))?.drop();
    await Promise.all([blocks.drop(), lists.drop()]);
  } finally {
    await connection.close();
  }
}

function collectionsOf(connection: Connection, name: string): Omit<StoreParts, 'root'> {
  const blocks = new BlockCollection(connection, name);
  return { blocks, lists: new BlockLists(connection, blocks, name) };
}
