export const CREDENTIAL_VARIABLES = 'TRIMARAN_OPENSEARCH_USERNAME and TRIMARAN_OPENSEARCH_PASSWORD';

/** In one spelling. Nothing unless it is an HTTP address with no credentials, query or fragment. */
export function engineAddress(text: string): string | undefined {
  if (!URL.canParse(text)) return undefined;
  const { protocol, origin, pathname, username, password, search, hash } = new URL(text);
  if (!['http:', 'https:'].includes(protocol) || username || password || search || hash) return undefined;
  return origin + pathname.replace(/\/+$/, '');
}
