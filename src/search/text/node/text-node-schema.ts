import {
  integer,
  IRI,
  many,
  nodeSchema,
  oneOfIris,
  oneOfStrings,
  optional,
  PAIR,
  STRING,
} from '../../../model/node-schema.js';
import { MDLC, SEARCH } from '../../../model/vocabulary.js';

export const EVALUATION_MODES = ['NATIVE', 'TRIPLE_SOURCE', 'SERVICE'];

export const TEXT_NODE_SCHEMA = nodeSchema('A full-text index of the literals that reach it.', {
  [SEARCH.indexid]: optional(IRI, 'The id by which searches choose this index.'),
  [MDLC.dirLocation]: optional(STRING, 'A name for the index. No directory is made.'),
  [MDLC.luceneLang]: many(STRING, 'Only literals with one of these language tags, which spaces may separate.'),
  [MDLC.languageFilterLang]: many(STRING, 'The same as mdlc:luceneLang.'),
  [MDLC.luceneReindexQuery]: optional(STRING, 'A SELECT of ?s ?p ?o, and perhaps ?c: only these statements.'),
  [MDLC.luceneEvalMode]: optional(oneOfStrings(EVALUATION_MODES), 'Has no effect.'),
  [MDLC.luceneMaxDocs]: optional(integer(1), 'The most documents that any search keeps.'),
  [MDLC.luceneNumResults]: optional(integer(1), 'How many documents a search without search:numDocs keeps.'),
  [MDLC.luceneParam]: many(PAIR, "A parameter of RDF4J's LuceneSail. It wins over the property of the same meaning."),
  [MDLC.analyzer]: optional(STRING, 'How text is split into words, for every form of search.'),
  [MDLC.engine]: optional(
    oneOfIris([MDLC.builtinEngine, MDLC.flexSearchEngine, MDLC.openSearchEngine]),
    'What keeps and searches the index.',
  ),
  [MDLC.engineUrl]: optional(
    STRING,
    'The address of the cluster, for mdlc:openSearchEngine. Credentials come from the environment.',
  ),
  [MDLC.textScoring]: optional(oneOfStrings(['explicit', 'tf-idf', 'bm25']), "The scores of QLever's forms."),
  [MDLC.textMatchBinds]: optional(oneOfStrings(['subject', 'predicate', 'object']), 'What pf:textMatch binds.'),
});
