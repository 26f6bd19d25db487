/** What `model check` and a change of model say beyond the compiler: things that may be meant, so that opening a store does not repeat them. */
import { byPlace, Diagnostics } from './compiler/diagnostics.js';
import { LANGUAGE_TAG } from './compiler/filter-compiler.js';
import type { ModelGraph } from './compiler/model-graph.js';
import { readModelGraph } from './compiler/read-model-graph.js';
import { DataCheck } from './data/data-check.js';
import type { Survey } from './data/survey.js';
import type { Diagnostic } from './model-error.js';
import type { Model } from './model.js';
import { filterKey } from './simplify-filter.js';
import { simpleFiltersIn } from './view/model-nodes.js';
import { MDLC } from './vocabulary.js';

/** All warnings about a model, the compiler's included. With a survey, also about what the data lacks. */
export async function reviewModel(model: Model, survey?: Survey): Promise<Diagnostic[]> {
  const diagnostics = new Diagnostics(model.source.text);
  const graph = readModelGraph(model.source, diagnostics);
  warnAboutLanguageProperty(graph, diagnostics);
  warnAboutOnlyIndexWithId(model, graph, diagnostics);
  warnAboutEmptyIndexes(model, diagnostics);
  if (survey) await new DataCheck(graph, survey, diagnostics).check(model);
  return [...model.warnings, ...diagnostics.inDocumentOrder()].sort(byPlace);
}

function warnAboutLanguageProperty(graph: ModelGraph, diagnostics: Diagnostics): void {
  for (const { subject, predicate, object } of graph.allStatements()) {
    if (predicate !== MDLC.type || object.value !== MDLC.luceneNode) continue;
    for (const { predicatePlace } of graph.statements(subject, MDLC.languageFilterLang)) {
      const problem = 'mdlc:languageFilterLang works on a text index here, but qEndpoint ignores it';
      diagnostics.warn(predicatePlace, `${problem}; write mdlc:luceneLang`);
    }
  }
}

function warnAboutOnlyIndexWithId({ indexes }: Model, graph: ModelGraph, diagnostics: Diagnostics): void {
  const textIndexes = indexes.filter(({ kind }) => kind.type === MDLC.luceneNode);
  const first = textIndexes.at(0);
  if (first?.id === undefined || textIndexes.length > 1) return;
  const problem = `the only text index has an id, so a search without search:indexid ${graph.showIri(first.id)} finds nothing`;
  diagnostics.warn(first.place, problem);
}

function warnAboutEmptyIndexes({ indexes }: Model, diagnostics: Diagnostics): void {
  for (const { admits, filter, place } of indexes) {
    if (filterKey(admits) === filterKey({ kind: 'any', filters: [] })) {
      diagnostics.warn(place, 'no triple can pass all the filters above this index; did you mean mdlc:paramFilterOr?');
    }
    const languages = simpleFiltersIn(filter).flatMap((test) => (test.kind === 'language' ? test.languages : []));
    for (const language of languages.filter((tag) => !LANGUAGE_TAG.test(tag))) {
      diagnostics.warn(place, `${JSON.stringify(language)} is not a language tag such as "en" or "pt-BR"`);
    }
  }
}
