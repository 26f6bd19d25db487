/** The `Link` header (RFC 8288). */
import { bareMediaType } from '../../formats/media-type.js';

const LINK = /<([^<>]*)>((?:"[^"]*"|[^,"<])*)/g;
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"([^"]*)"|([^;\s]*))/g;

/** The target, as written, of the first link to the same resource in this media type. */
export function alternateLink(header: string, mediaType: string): string | undefined {
  for (const [, target, written] of header.matchAll(LINK)) {
    const parameters = parametersIn(written.toLowerCase());
    const isAlternate = parameters.get('rel')?.split(/\s+/).includes('alternate');
    if (isAlternate && bareMediaType(parameters.get('type') ?? '') === mediaType) return target;
  }
  return undefined;
}

function parametersIn(text: string): Map<string, string> {
  return new Map(Array.from(text.matchAll(PARAMETER), ([, name, quoted, bare]) => [name, quoted || bare]));
}
