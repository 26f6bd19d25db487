import { DataError, describePlace } from '../../../base/errors.js';
import type { Quad } from '../../../rdf/terms.js';
import { JsonText } from '../../json/json-text.js';
import { isJsonObject } from '../../json/json-value.js';
import { excerpt } from '../../problems.js';
import type { ReaderSettings } from '../quad-reader.js';
import { findCulprit } from './find-culprit.js';
import { JsonLdExpander } from './json-ld-expander.js';
import { JsonLdQuads } from './json-ld-quads.js';

const KEYS_SHOWN = 5;

/** The quads of a whole JSON-LD text. */
export async function readJsonLdDocument(text: string, settings: ReaderSettings): Promise<Quad[]> {
  try {
    return await readPlacingFaults(new JsonText(text, settings.file), settings);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new DataError('the values of the document, or the terms of its context, build on each other too deeply', {
      place: { file: settings.file },
      cause,
    });
  }
}

async function readPlacingFaults(source: JsonText, settings: ReaderSettings): Promise<Quad[]> {
  const expander = new JsonLdExpander(settings);

  async function convert(
    document: unknown,
  ): Promise<{ quads: Quad[]; losses: string[]; unmapped: string[] } | DataError> {
    try {
      const { nodes, unmappedKeys } = await expander.expand(document);
      const { quads, losses } = new JsonLdQuads(nodes, source, settings);
      return { quads, losses: [...losses], unmapped: [...unmappedKeys] };
    } catch (error) {
      if (error instanceof DataError) return error;
      throw error;
    }
  }

  settings.checkDeadline?.();
  const whole = source.parse(settings.limits, settings.checkDeadline);
  settings.checkDeadline?.();
  const result = await convert(whole);
  if (result instanceof DataError) {
    const tree = source.tree();
    const culprit =
      tree &&
      (await findCulprit(tree, async (document) => {
        const trial = await convert(document);
        return trial instanceof DataError && trial.problem === result.problem;
      }));
    throw source.errorAt(culprit?.offset ?? 0, result.problem, result.limit);
  }

  const { quads, losses, unmapped } = result;
  if (unmapped.length > 0) {
    const keys = unmapped.slice(0, KEYS_SHOWN).map(excerpt).join(', ') + (unmapped.length > KEYS_SHOWN ? ', …' : '');
    const isPlainJson = quads.length === 0 && !settings.strict;
    if (isPlainJson)
      throw source.errorAt(0, `the JSON holds no triples: no "@context" maps its keys (${keys}) to IRIs`);
    losses.push(`keys that no "@context" maps to an IRI were left out: ${keys}`);
  }
  const place = describePlace({ file: settings.file });
  for (const loss of losses) settings.onWarning?.(place ? `${place}: ${loss}` : loss);
  for (const [prefix, namespace] of prefixesOf(whole)) settings.onPrefix?.(prefix, namespace);
  return quads;
}

/** The terms of the outermost inline contexts that name a namespace. */
function prefixesOf(document: unknown): [string, string][] {
  const contexts = isJsonObject(document) ? [document['@context']].flat().filter(isJsonObject) : [];
  return contexts
    .flatMap((context) => Object.entries(context))
    .filter((entry): entry is [string, string] => {
      const [term, iri] = entry;
      return !term.startsWith('@') && typeof iri === 'string' && /[/#]$/.test(iri);
    });
}
