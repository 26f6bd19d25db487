import { useEffect, useMemo } from 'preact/hooks';
import { request } from '../api/request.js';
import { saveResponse, wholeDownload } from './save-file.js';
import { type Action, useAction } from './use-action.js';

export interface Download {
  readonly fileName: string;
  readonly path: string;
  readonly parameters?: Readonly<Record<string, string>>;
}

/** The File System Access API, which only some browsers have, and only on HTTPS or localhost. */
interface FilePicking {
  showSaveFilePicker?(options: { suggestedName: string }): Promise<FileSystemFileHandle>;
}

/** For what a plain link cannot fetch. The download stops when its component goes. */
export function useDownload(): Omit<Action, 'run'> & { readonly start: (download: Download) => void } {
  const { run, ...state } = useAction();
  const leaving = useMemo(() => new AbortController(), []);
  useEffect(() => () => leaving.abort(), [leaving]);
  return { ...state, start: (download) => run(() => downloadWithToken(download, leaving.signal)) };
}

/** Where the browser allows it, the answer streams to the disk. */
async function downloadWithToken({ fileName, path, parameters }: Download, signal: AbortSignal): Promise<void> {
  const file = await (window as FilePicking).showSaveFilePicker?.({ suggestedName: fileName });
  const response = await request(path, { parameters, signal });
  if (!file || !response.body) return saveResponse(fileName, response, signal);
  await wholeDownload(response.body.pipeTo(await file.createWritable(), { signal }), signal);
}
