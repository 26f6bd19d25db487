import { basename } from 'node:path';
import type { FileRequest } from '../../host/endpoint.js';
import { fileChunks, readableFileSize } from '../../host/files.js';
import { TrimaranError } from '../../base/errors.js';
import { checkType } from '../../repository/files/file-info.js';
import { deliverAnswer } from '../output/print-answer.js';
import { ProgressBar } from '../output/progress-bar.js';
import { type TargetFlags, withTarget } from '../target/with-target.js';

export type PutFlags = TargetFlags & Omit<FileRequest, 'content'>;
export type GetFlags = TargetFlags & { readonly output?: string };

export async function putFile(path: string, flags: PutFlags): Promise<void> {
  const { iri, name = basename(path), type, graph } = flags;
  if (type !== undefined) checkType(type); // before it goes into a header
  const progress = new ProgressBar(await readableFileSize(path));
  const content = progress.track(fileChunks(path));
  const stored = await withTarget(flags, {}, (target) =>
    target.putFile({ content, iri, name, type, graph }).finally(() => progress.clear()),
  );
  console.log(stored.iri);
}

export function getFile(iri: string, flags: GetFlags): Promise<void> {
  return withTarget(flags, { readOnly: true }, async (target) => {
    const response = await target.getFile({ iri });
    if (!response) throw noSuchFile(iri);
    await deliverAnswer(response, flags.output ?? '-');
  });
}

export async function deleteFile(iri: string, flags: TargetFlags): Promise<void> {
  if (!(await withTarget(flags, { mustExist: true }, (target) => target.deleteFile({ iri })))) throw noSuchFile(iri);
}

export function listFiles(flags: TargetFlags): Promise<void> {
  return withTarget(flags, { readOnly: true }, async (target) => {
    let page = await target.listFiles({});
    while (page.length > 0) {
      for (const file of page) console.log(JSON.stringify(file));
      page = await target.listFiles({ after: page.at(-1)?.iri });
    }
  });
}

function noSuchFile(iri: string): TrimaranError {
  return new TrimaranError(`there is no file <${iri}>`);
}
