import type { IncomingMessage } from 'node:http';
import { QueryError } from '../../base/errors.js';
import { bareMediaType } from '../../formats/media-type.js';
import type { RemoteDocument } from '../../sparql/remote/remote-access.js';
import type { UrlTest } from './allowed-hosts.js';
import { alternateLink } from './alternate-link.js';
import { HttpExchange, type HttpRequest, shownUrl } from './http-exchange.js';

const MOST_REDIRECTS = 10;
const SEE_OTHER = 303;
const REDIRECTS = [301, 302, SEE_OTHER, 307, 308];
const MOST_QUOTED_CHARACTERS = 300;

/** Follows redirects by hand, so that each URL on the way is checked before it is contacted. */
export async function requestDocument(start: URL, request: HttpRequest, isAllowed: UrlTest): Promise<RemoteDocument> {
  let url = start;
  let { form } = request;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const refusal = refusalOf(url, isAllowed);
    if (refusal) {
      const route = redirects === 0 ? '' : ` redirects to <${shownUrl(url)}>, which`;
      throw new QueryError(`<${shownUrl(start)}>${route} is not allowed: ${refusal}`);
    }

    const exchange = new HttpExchange(url, { ...request, form });
    const response = await exchange.response();
    const { statusCode = 0, headers } = response;
    const location = nextLocation(response, request);
    if (location === undefined) {
      const content = exchange.content(response);
      if (statusCode >= 300) throw await failureIn(response, content, url);
      return { url: shownUrl(url), mediaType: headers['content-type'], content };
    }

    exchange.close();
    if (!URL.canParse(location, url.href)) throw new QueryError(`<${shownUrl(url)}> redirects to a bad URL`);
    url = new URL(location, url);
    // Endpoints that have moved answer 301 or 302, and still need the query.
    if (statusCode === SEE_OTHER) form = undefined;
  }
  throw new QueryError(`<${shownUrl(start)}> redirects more than ${MOST_REDIRECTS} times`);
}

function nextLocation(response: IncomingMessage, { jsonAlternate }: HttpRequest): string | undefined {
  const { statusCode = 0, headers } = response;
  if (statusCode >= 300) return REDIRECTS.includes(statusCode) ? headers.location : undefined;
  const isJson = /[/+]json$/.test(bareMediaType(headers['content-type'] ?? ''));
  return jsonAlternate && !isJson ? alternateLink(String(headers.link ?? ''), jsonAlternate) : undefined;
}

function refusalOf(url: URL, isAllowed: UrlTest): string | undefined {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') return 'it is not an http: or https: URL';
  return isAllowed(url) ? undefined : `--allow-remote ${url.host} (in the library, allowRemote) would allow it`;
}

/** Quotes the start of the body, where an endpoint says what is wrong with a query. */
async function failureIn(response: IncomingMessage, content: AsyncIterable<Uint8Array>, url: URL): Promise<QueryError> {
  let body = '';
  try {
    for await (const chunk of content) {
      body += Buffer.from(chunk).toString();
      if (body.length >= MOST_QUOTED_CHARACTERS) break;
    }
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
  }
  const isPage = response.headers['content-type']?.includes('html');
  const quoted = isPage ? '' : body.slice(0, MOST_QUOTED_CHARACTERS).replace(/\s+/g, ' ').trim();
  const status = `${response.statusCode} ${response.statusMessage}`.trim();
  return new QueryError(`<${shownUrl(url)}> answered ${status}${quoted && `: ${quoted}`}`);
}
