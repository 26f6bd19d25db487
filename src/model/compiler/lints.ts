/** Checks of a model as a whole, for things that are legal but hardly meant. */
import { namedNode } from '../../rdf/terms.js';
import { nearestWord } from '../did-you-mean.js';
import { chooseIndex, indexChoice } from '../index-choice.js';
import type { Model } from '../model.js';
import type { QueryFeatures } from '../node-kind.js';
import { MDLC, MDLC_NAMESPACE } from '../vocabulary.js';
import type { Diagnostics } from './diagnostics.js';
import type { ModelGraph } from './model-graph.js';
import type { NodeReader } from './node-reader.js';
import { withoutStrayColons } from './stray-properties.js';

export const MAIN = namedNode(MDLC.main);

const EVERY_KIND_OF_QUERY: readonly QueryFeatures[] = [false, true].flatMap((hasTextSearch) =>
  [false, true].map((hasGeoFunction) => ({ hasTextSearch, hasGeoFunction })),
);

export function checkMainIsDescribed(graph: ModelGraph, diagnostics: Diagnostics): void {
  const descriptions = graph.descriptions();
  for (const { subject, subjectPlace } of descriptions) {
    if (subject.equals(MAIN)) continue;
    const name = graph.show(subject);
    if (withoutStrayColons(subject.value) === MDLC.main) {
      diagnostics.error(subjectPlace, `${name} has a stray colon; write mdlc:main`);
    } else if (subject.value.startsWith(MDLC_NAMESPACE) && nearestWord(subject.value, [MDLC.main])) {
      diagnostics.warn(subjectPlace, `${name} is not the root of the model; did you mean mdlc:main?`);
    }
  }
  if (!graph.placeOf(MAIN)) {
    const problem = `the model says nothing about ${graph.showIri(MDLC.main)}, its root, so the store has no index`;
    diagnostics.warn(descriptions.at(0)?.subjectPlace ?? { file: graph.file }, problem);
  }
}

export function warnAboutUnreachedNodes(reader: NodeReader): void {
  const { graph, diagnostics } = reader;
  const descriptions = graph.descriptions();
  const nested = new Set(descriptions.flatMap(({ subject }) => graph.statements(subject).map(({ object }) => object)));
  for (const { subject, subjectPlace } of descriptions) {
    const isNestedBlock = subject.termType === 'BlankNode' && nested.has(subject);
    if (isNestedBlock || reader.hasReached(subject) || graph.statements(subject, MDLC.type).length === 0) continue;
    diagnostics.warn(subjectPlace, `nothing leads from mdlc:main to ${graph.show(subject)}, so it has no effect`);
  }
}

export function warnAboutIdleIndexes(model: Model, diagnostics: Diagnostics): void {
  for (const index of model.indexes.filter(({ id }) => id === undefined)) {
    const choice = indexChoice(model, index.kind);
    const chosen = EVERY_KIND_OF_QUERY.map((features) => chooseIndex(choice.reachedBy(features), undefined));
    if (chosen.includes(index)) continue;
    const problem = 'no search can choose this index, since an earlier one without an id answers first';
    diagnostics.warn(index.place, `${problem}; give it a search:indexid`);
  }
}
