/** Each reads the value of an option, or says what is wrong with it. */
import { InvalidArgumentError } from 'commander';
import { type RdfSyntax, syntaxByAnyName } from '../../formats/rdf-syntaxes.js';
import { parseDuration } from '../../host/parse-duration.js';
import { allowedHosts, HOST_FORMS } from '../../host/remote/allowed-hosts.js';
import { isAbsoluteIri } from '../../rdf/iri.js';

export function nonEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

/** Whether a header can carry it. */
export function isToken(text: string): boolean {
  return /^[!-~]([ -~]*[!-~])?$/.test(text);
}

export function hosts(text: string, earlier: readonly string[] = []): string[] {
  try {
    allowedHosts([text]);
  } catch {
    throw new InvalidArgumentError(`Write ${HOST_FORMS}.`);
  }
  return [...earlier, text];
}

export function bindings(text: string, earlier: readonly [string, string][] = []): [string, string][] {
  const match = /^[?$]?([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError(`Write NAME=TERM, such as 'label="Ada"@en' or 's=<urn:ada>'.`);
  return [...earlier, [match[1], match[2]]];
}

export function port(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('A port is from 0 to 65535.');
  return Number(text);
}

export function absoluteIri(text: string): string {
  if (!isAbsoluteIri(text)) throw new InvalidArgumentError('It must start with a scheme, as http://example.org/ does.');
  return text;
}

export function httpUrl(text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new InvalidArgumentError('It must be a URL that starts with http:// or https://.');
}

export function origins(text: string, earlier: readonly string[] = []): string[] {
  const entries = text.split(',').map((entry) => entry.trim());
  return [...earlier, ...entries.map((entry) => (entry === '*' ? entry : httpUrl(entry).origin))];
}

/** By its name, label, extension or media type. */
export function syntaxAmong(syntaxes: readonly RdfSyntax[]): (text: string) => RdfSyntax {
  return (text) => {
    const syntax = syntaxByAnyName(text);
    if (syntax && syntaxes.includes(syntax)) return syntax;
    throw new InvalidArgumentError(`Choose from ${syntaxes.map(({ name }) => name).join(', ')}.`);
  };
}

/** In milliseconds. */
export function duration(text: string): number {
  try {
    return parseDuration(text);
  } catch {
    throw new InvalidArgumentError('Write seconds, or add a unit: 30, 250ms, 5min, 1h.');
  }
}
