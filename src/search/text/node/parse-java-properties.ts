const ENTRY = /^((?:\\.|[^\\=:\s])*)\s*[=:]?\s*(.*)$/;

/** The text form of `java.util.Properties`: `key=value` on each line. A colon in a key is written `\:`. */
export function parseJavaProperties(text: string): Map<string, string> {
  const entries = new Map<string, string>();
  for (const line of text.replace(/\\\r?\n\s*/g, '').split(/[\r\n]+/)) {
    const entry = ENTRY.exec(line.trim());
    if (entry?.[1] && !/^[#!]/.test(entry[1])) entries.set(unescape(entry[1]), unescape(entry[2]));
  }
  return entries;
}

function unescape(text: string): string {
  return text.replace(/\\(.)/g, '$1');
}
