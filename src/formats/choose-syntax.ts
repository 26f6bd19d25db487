import { DataError } from '../base/errors.js';
import { DEFAULT_LIMITS } from '../base/limits.js';
import type { Quad } from '../rdf/terms.js';
import { RDF_SYNTAXES, type TextSyntaxName } from './rdf-syntaxes.js';
import { LineReader } from './readers/n-triples/line-reader.js';
import type { ReaderSettings } from './readers/quad-reader.js';
import { TurtleReader } from './readers/turtle/turtle-reader.js';

export const SNIFF_LENGTH = 64 * 1024;

/** The start of a text. */
export interface Head {
  readonly text: string;
  readonly isWhole: boolean;
}

/** The first that matches names the text. Some also match Turtle, such as `<html> <p> <o> .` */
const MARKUP: readonly (readonly ['html' | 'rdfxml' | 'jsonld', RegExp])[] = [
  ['html', /^\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>]|head>|body[\s>])/i],
  ['rdfxml', /^\s*<(\?xml|!--|!DOCTYPE|rdf:RDF|[\w:.-]+\s+[\w:.-]+\s*=)/],
  ['rdfxml', /^\s*<([\w:.-]+)>[^]*<\/\1>/],
  ['jsonld', /^\s*(\{\s*"|\[[\s[]*[{"]|\[\s*\]\s*$)/],
];

const BACKUP_START = 'Trimaran backup\n';
const TURTLE_DIRECTIVE = /^(@prefix|@base|prefix\s|base\s*<)/i;

/** The syntax to read a text in: unless strict, the content counts for more than what was declared. */
export function chooseSyntax(
  declared: TextSyntaxName | undefined,
  head: Head,
  settings: ReaderSettings,
): TextSyntaxName {
  if (head.text.startsWith(BACKUP_START)) {
    throw new DataError('this is a backup, not RDF; "trimaran restore" makes a store from it', {
      place: { file: settings.file },
    });
  }
  const markup = recognizeMarkup(head);
  if (markup === 'html') {
    const supported = RDF_SYNTAXES.map((syntax) => syntax.label).join(', ');
    throw new DataError(`the content is HTML, which is not supported; use one of ${supported}`, {
      place: { file: settings.file },
    });
  }
  // An empty text is valid in the other syntaxes. In these it is what a failed export leaves.
  if ((declared === 'rdfxml' || declared === 'jsonld') && head.isWhole && !head.text.trim()) {
    throw new DataError('the document is empty', { place: { file: settings.file, line: 1 } });
  }
  if (declared && settings.strict) return declared;
  if (markup) return markup;
  if (declared === 'n3') return declared;

  // N-Quads includes N-Triples, and TriG includes Turtle.
  if (declared === 'ttl' || declared === 'trig') return hasFourthTerms(head) ? 'nq' : 'trig';
  if (tryReading('nq', head)) return 'nq';
  const statement = firstStatementLine(head.text);
  if (TURTLE_DIRECTIVE.test(statement)) return 'trig';

  const startsLineBased = tryReading('nq', { text: statement, isWhole: true }) !== undefined;
  if (startsLineBased && settings.onInvalidLine) return 'nq';
  if (tryReading('trig', head)) return 'trig';

  // Nothing reads it, so choose the reader whose error will help most.
  if (startsLineBased || declared === 'nt') return 'nq';
  return declared ?? 'trig';
}

function recognizeMarkup(head: Head): (typeof MARKUP)[number][0] | undefined {
  const markup = MARKUP.find(([, pattern]) => pattern.test(head.text))?.[0];
  return markup && !tryReading('nq', head)?.length && !tryReading('trig', head)?.length ? markup : undefined;
}

function hasFourthTerms(head: Head): boolean {
  return tryReading('nq', head)?.some((quad) => quad.graph.termType !== 'DefaultGraph') ?? false;
}

function firstStatementLine(text: string): string {
  return /^[ \t]*([^#\s].*)/m.exec(text)?.[1] ?? '';
}

/** The quads of the head, or nothing if it has a fault in this syntax. */
function tryReading(syntax: 'nq' | 'trig', { text, isWhole }: Head): Quad[] | undefined {
  const settings = { encodingFault: '', limits: DEFAULT_LIMITS };
  const reader = syntax === 'nq' ? new LineReader(syntax, settings) : new TurtleReader(syntax, settings);
  try {
    reader.write(text);
    if (isWhole) reader.end();
    return reader.quads;
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}
