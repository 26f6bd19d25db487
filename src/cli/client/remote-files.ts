import type { FileRequest } from '../../host/endpoint.js';
import type { FileInfo } from '../../repository/files/file-info.js';
import type { ListFilesOptions } from '../../repository/files/files.js';
import { withParameters } from './server-address.js';
import { jsonIn, type Sender, streamedAnswer } from './server-request.js';

/** The calls on a server's files. A file that it lacks is an error. */
export function remoteFiles(root: URL, send: Sender) {
  const filesUrl = (parameters: Record<string, string | undefined>) =>
    withParameters(new URL('files', root), parameters);

  return {
    async putFile({ content, iri, name, type, graph }: FileRequest) {
      const response = await send(filesUrl({ iri, name, graph }), {
        method: iri === undefined ? 'POST' : 'PUT',
        headers: type === undefined ? {} : { 'Content-Type': type },
        body: content,
      });
      return { ...((await jsonIn(response)) as FileInfo), isNew: response.statusCode === 201 };
    },

    getFile: async ({ iri }: { iri: string }) => streamedAnswer(await send(filesUrl({ iri }), { method: 'GET' })),

    async deleteFile({ iri }: { iri: string }) {
      (await send(filesUrl({ iri }), { method: 'DELETE' })).resume();
      return true;
    },

    listFiles: async ({ after }: ListFilesOptions) =>
      (await jsonIn(await send(filesUrl({ after }), { method: 'GET' }))) as FileInfo[],
  };
}
