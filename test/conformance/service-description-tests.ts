/** The manifest gives these tests only a title, so their checks are written out here. */
import assert from 'node:assert/strict';
import { Store } from 'n3';
import { parseWithN3 } from './files.js';
import { emptyServers, expectSuccess } from './servers.js';

const SD = 'http://www.w3.org/ns/sparql-service-description#';

/** The vocabulary's properties, all of which lead to resources. */
const PROPERTIES = new Set(
  `endpoint feature defaultEntailmentRegime supportedEntailmentProfile defaultSupportedEntailmentProfile
   entailmentRegime extensionFunction extensionAggregate languageExtension supportedLanguage propertyFeature
   defaultDataset availableGraphs resultFormat inputFormat defaultGraph namedGraph name graph`.split(/\s+/),
);

/** Its classes and instances. */
const RESOURCES = new Set(
  `Service Feature Language Function Aggregate EntailmentRegime EntailmentProfile GraphCollection Dataset Graph
   NamedGraph SPARQL10Query SPARQL11Query SPARQL11Update DereferencesURIs UnionDefaultGraph RequiresDataset
   EmptyGraphs BasicFederatedQuery`.split(/\s+/),
);

const CHECKS = {
  'returns-rdf': (description) => assert.ok(description.size > 0),
  'has-endpoint-triple': (description, endpoint) => {
    assert.ok(description.countQuads(null, `${SD}endpoint`, endpoint, null) > 0, `no sd:endpoint <${endpoint}>`);
  },
  'conforms-to-schema': checkSchema,
};

export async function runServiceDescriptionTest({ entry }) {
  const [server] = await emptyServers(1);
  const endpoint = `${server.url}/sparql`;
  const { text } = expectSuccess(await server.send('/sparql', { headers: { accept: 'text/turtle' } }));
  CHECKS[entry.localName](new Store(parseWithN3(text, endpoint)), endpoint);
}

function checkSchema(description) {
  const isKnown = ({ value }, names) => !value.startsWith(SD) || names.has(value.slice(SD.length));
  for (const { predicate, object } of description) {
    assert.ok(isKnown(predicate, PROPERTIES), `unknown property ${predicate.value}`);
    assert.ok(isKnown(object, RESOURCES), `unknown resource ${object.value}`);
    if (predicate.value.startsWith(SD)) assert.notEqual(object.termType, 'Literal');
  }

  const valuesOf = (subject, property) => description.getObjects(subject, SD + property, null);
  for (const dataset of valuesOf(null, 'defaultDataset')) assert.equal(valuesOf(dataset, 'defaultGraph').length, 1);
  for (const graph of valuesOf(null, 'namedGraph')) assert.equal(valuesOf(graph, 'name').length, 1);
}
