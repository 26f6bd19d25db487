/** The browser reads the content after the click has returned. */
const KEEP_MILLISECONDS = 60_000;

/** A plain link cannot carry a token, so downloads are fetched and then handed to the browser. */
export async function saveResponse(name: string, response: Response, signal: AbortSignal): Promise<void> {
  const content = await wholeDownload(response.blob(), signal);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MILLISECONDS);
}

/** The browser's own words for a cut answer are "network error". */
export async function wholeDownload<Result>(reading: Promise<Result>, signal: AbortSignal): Promise<Result> {
  try {
    return await reading;
  } catch (cause) {
    signal.throwIfAborted();
    throw new Error('the download broke off, so nothing was saved', { cause });
  }
}
