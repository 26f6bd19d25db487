/** The browser reads the content after the click has returned. */
const KEEP_MILLISECONDS = 60_000;

/** A plain link cannot carry a token, so downloads are fetched and then handed to the browser. */
export function saveFile(name: string, content: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MILLISECONDS);
}
