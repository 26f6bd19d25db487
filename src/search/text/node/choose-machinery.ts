/** The engine and the scoring that a node asks for. One that does not exist is an error, never a silent substitute. */
import type { DefinitionContext } from '../../../model/node-kind.js';
import type { NodeProperties } from '../../../model/node-schema.js';
import { MDLC, MDLC_NAMESPACE } from '../../../model/vocabulary.js';
import { builtinEngine } from '../builtin/builtin-engine.js';
import { flexEngine } from '../flex/flex-engine.js';
import { OpenSearchEngine } from '../opensearch/open-search-engine.js';
import type { TextEngine } from '../text-engine.js';
import { CREDENTIAL_VARIABLES, engineAddress } from './engine-address.js';
import type { LuceneParameters } from './lucene-parameters.js';

const ENGINES = new Map([
  [MDLC.builtinEngine, builtinEngine],
  [MDLC.flexSearchEngine, flexEngine],
]);
const LUCENE_INDEX_CLASS = /^org\.eclipse\.rdf4j\.sail\.lucene\.(impl\.)?LuceneIndex$/;

export function chooseEngine(
  properties: NodeProperties,
  parameters: LuceneParameters,
  context: DefinitionContext,
): TextEngine {
  const className = parameters.string('index');
  if (className !== undefined && !LUCENE_INDEX_CLASS.test(className)) {
    parameters.error('index', `names the engine ${className}, which is not supported`);
  }
  const iri = properties.iri(MDLC.engine) ?? MDLC.builtinEngine;
  if (iri === MDLC.openSearchEngine) return openSearchEngine(properties, context);
  if (properties.has(MDLC.engineUrl)) {
    context.warn(MDLC.engineUrl, `mdlc:engineUrl has no effect on ${iri.replace(MDLC_NAMESPACE, 'mdlc:')}`);
  }
  return ENGINES.get(iri) ?? builtinEngine;
}

/** The message does not repeat the address, which may hold a password. */
function openSearchEngine(properties: NodeProperties, context: DefinitionContext): TextEngine {
  const written = properties.string(MDLC.engineUrl);
  const url = written === undefined ? undefined : engineAddress(written);
  if (url !== undefined) return new OpenSearchEngine(url);
  if (written === undefined) {
    context.error(MDLC.engine, 'mdlc:openSearchEngine needs mdlc:engineUrl, such as "http://localhost:9200"');
  } else if (written.includes('@')) {
    context.error(
      MDLC.engineUrl,
      `mdlc:engineUrl must not hold credentials; set ${CREDENTIAL_VARIABLES} in the environment`,
    );
  } else {
    context.error(MDLC.engineUrl, 'mdlc:engineUrl must be an http or https address with no query or fragment');
  }
  return builtinEngine;
}

export function checkSimilarity(parameters: LuceneParameters, context: DefinitionContext): void {
  const similarity = parameters.string('similarity');
  if (similarity !== undefined && !similarity.endsWith('.BM25Similarity')) {
    context.warn(MDLC.luceneParam, `the similarity ${similarity} is not supported, so searches rank by BM25`);
  }
}
