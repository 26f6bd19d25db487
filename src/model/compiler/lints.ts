/** Checks of a model as a whole, for things that are legal but hardly meant. */
import { namedNode, type Term } from '../../rdf/terms.js';
import { nearestWord } from '../did-you-mean.js';
import { chooseIndex, indexChoice } from '../index-choice.js';
import type { Model } from '../model.js';
import type { QueryFeatures } from '../node-kind.js';
import { isModelTerm, MDLC, MDLC_NAMESPACE } from '../vocabulary.js';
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
    } else if (looksLikeMain(subject)) {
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
  const reached = descriptions
    .filter(({ subject }) => subject.termType === 'NamedNode' && reader.hasReached(subject))
    .map(({ subject }) => subject.value);
  for (const { subject, subjectPlace } of descriptions) {
    const isNestedBlock = subject.termType === 'BlankNode' && nested.has(subject);
    if (isNestedBlock || reader.hasReached(subject) || looksLikeMain(subject)) continue;
    if (!graph.statements(subject).some(({ predicate }) => isModelTerm(predicate))) continue;
    // With a type it is a node of its own. Without one, it was probably meant to add to another.
    const isMisnamed = subject.termType === 'NamedNode' && graph.statements(subject, MDLC.type).length === 0;
    const nearest = isMisnamed ? nearestWord(subject.value, reached) : undefined;
    const hint = nearest === undefined ? '' : `; did you mean ${graph.showIri(nearest)}?`;
    diagnostics.warn(
      subjectPlace,
      `nothing leads from mdlc:main to ${graph.show(subject)}, so it has no effect${hint}`,
    );
  }
}

/** A template whose datatype is misspelt or missing would be taken as it stands. */
export function checkLiterals(reader: NodeReader): void {
  const { graph, diagnostics } = reader;
  for (const { subject, predicate, object, place } of graph.allStatements()) {
    if (object.termType !== 'Literal' || !isModelTerm(predicate) || !reader.hasReached(subject)) continue;
    const datatype = object.datatype.value;
    if (datatype === MDLC.parsedString) continue;
    const name = graph.showIri(datatype);
    const placeholder = /\$\{[\w.]+\}/.exec(object.value)?.[0];
    if (withoutStrayColons(datatype) === MDLC.parsedString) {
      diagnostics.error(place, `${name} has a stray colon; write mdlc:parsedString`);
    } else if (isModelTerm(datatype)) {
      diagnostics.warn(place, `the unknown datatype ${name} is ignored; did you mean mdlc:parsedString?`);
    } else if (placeholder) {
      diagnostics.warn(place, `${placeholder} is not replaced here; write ^^mdlc:parsedString after the string`);
    }
  }
}

function looksLikeMain({ value }: Term): boolean {
  return value.startsWith(MDLC_NAMESPACE) && nearestWord(value, [MDLC.main]) !== undefined;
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
