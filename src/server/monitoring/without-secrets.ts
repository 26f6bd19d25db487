const HIDDEN = '[hidden]';

const TOKEN_PARAMETER = /(access(?:[-_]|%2D|%5F)?token(?:=|%3D))[^\s&#>"']+/gi;
const BEARER_TOKEN = /(Bearer(?: |\+|%20))(?!TOKEN")[\w.~+/=%-]+/g;
const USER_TOKEN = /(trimaran_)[\da-f]{32,}/gi;
const USER_IN_URL = /(:\/\/)[^\s/?#@<>"]+(?=@)/g;

/** Headers and parameters are never shown, but a query may name a URL with credentials, and a path may be mistyped. */
export function withoutSecrets(text: string): string {
  return [TOKEN_PARAMETER, BEARER_TOKEN, USER_TOKEN, USER_IN_URL].reduce(
    (rest, secret) => rest.replace(secret, `$1${HIDDEN}`),
    text,
  );
}
