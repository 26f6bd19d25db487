/** The upload lives outside its page, so that it goes on while the user looks at another. */
import { signal } from '@preact/signals';
import type { LoadSummary } from '../../../../host/endpoint.js';
import { isCancellation } from '../../../api/problem.js';
import { refreshFacts } from '../../../api/store-facts.js';
import { sendFiles, type UploadChoices } from './send-files.js';

export type Upload =
  | { readonly state: 'running'; readonly sent: number; readonly cancel: () => void }
  | { readonly state: 'done'; readonly summary: LoadSummary; readonly milliseconds: number }
  | { readonly state: 'cancelled'; readonly wasSent: boolean }
  | { readonly state: 'failed'; readonly error: unknown; readonly files: readonly File[] };

export const choices = signal<UploadChoices>({ files: [], graph: '', replace: false, skipInvalid: false });
export const upload = signal<Upload | undefined>(undefined);

export function choose(changes: Partial<UploadChoices>): void {
  choices.value = { ...choices.value, ...changes };
}

/** A file takes the place of one of its name, as after it was mended. Errors can then name each without doubt. */
export function addFiles(added: Iterable<File>): void {
  const byName = new Map([...choices.value.files, ...added].map((file) => [file.name, file]));
  choose({ files: [...byName.values()] });
  forgetOutcome();
}

export function forgetOutcome(): void {
  if (upload.value?.state !== 'running') upload.value = undefined;
}

export async function startUpload(): Promise<void> {
  const { files } = choices.value;
  const controller = new AbortController();
  const start = performance.now();
  let wasSent = false;
  const onProgress = (sent: number) => {
    wasSent = sent === 1;
    upload.value = { state: 'running', sent, cancel: () => controller.abort() };
  };
  onProgress(0);
  try {
    await Promise.all(files.map(checkReadable));
    controller.signal.throwIfAborted();
    const summary = await sendFiles(choices.value, controller.signal, onProgress);
    upload.value = { state: 'done', summary, milliseconds: performance.now() - start };
    choose({ files: [], replace: false });
  } catch (error) {
    upload.value = isCancellation(error) ? { state: 'cancelled', wasSent } : { state: 'failed', error, files };
  }
  // If the server has gone, the outcome is still what the user needs to see.
  await refreshFacts().catch(() => undefined);
}

/** The browser would report these as a fault of the network. */
async function checkReadable(file: File): Promise<void> {
  try {
    await (file.size > 0 ? file.slice(0, 1) : file).arrayBuffer();
  } catch {
    throw new Error(`${file.name} is a folder, or has changed since it was chosen; choose the file again`);
  }
}

addEventListener('beforeunload', (event) => {
  if (upload.value?.state === 'running') event.preventDefault();
});

// The browser would leave the workbench to show a file that is dropped beside the zone.
for (const type of ['dragover', 'drop'] as const) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
}
