import Negotiator from 'negotiator';

const MOST_LANGUAGES = 32;

/** Those of an `Accept-Language`, the best first. `de-CH` is followed by `de`. Nothing if it names none. */
export function acceptedLanguages(header: string | undefined): string[] | undefined {
  if (!header) return undefined;
  const tags = new Negotiator({ headers: { 'accept-language': header } }).languages().slice(0, MOST_LANGUAGES);
  const languages = tags.filter((tag) => tag !== '*').flatMap((tag) => [tag, tag.split('-')[0]]);
  return languages.length > 0 ? [...new Set(languages)] : undefined;
}
