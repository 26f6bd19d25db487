/** `Text/Turtle; charset=utf-8` gives `text/turtle`. */
export function bareMediaType(mediaType: string): string {
  return mediaType.split(';', 1)[0].trim().toLowerCase();
}

export function charsetOf(mediaType: string): string | undefined {
  return /;\s*charset="?([^";\s]+)/i.exec(mediaType)?.[1];
}
