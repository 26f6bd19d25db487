/** Every analyzer, by the name that a model gives it. */
import type { Analyzer } from './analyzer.js';
import { LANGUAGE_TABLE, languageCode } from './language-table.js';
import { foldingAnalyzer, keywordAnalyzer, lettersAnalyzer, whitespaceAnalyzer } from './simple-analyzers.js';
import { standardAnalyzer } from './standard-analyzer.js';
import { oneLanguage, stemmingAnalyzer } from './stemming-analyzer.js';

const loadSnowball = () => import('./snowball-languages.js');

const ANALYZERS = new Map(
  [
    standardAnalyzer,
    foldingAnalyzer,
    keywordAnalyzer,
    whitespaceAnalyzer,
    lettersAnalyzer,
    stemmingAnalyzer('phonetic', async () => oneLanguage((await import('./phonetic-language.js')).phoneticLanguage)),
    stemmingAnalyzer('auto', async () => (await loadSnowball()).languagesByTag()),
    ...Object.keys(LANGUAGE_TABLE).map((code) =>
      stemmingAnalyzer(code, async () => oneLanguage((await loadSnowball()).snowballLanguage(code))),
    ),
  ].map((analyzer) => [analyzer.name, analyzer]),
);

const LUCENE_CLASS = /^org\.apache\.lucene\.analysis\.(?:\w+\.)*(\w+)Analyzer$/;
const NAME_OF_CLASS = new Map([
  ['Standard', 'standard'],
  ['Keyword', 'keyword'],
  ['Whitespace', 'whitespace'],
  ['Simple', 'simple'],
  ['Brazilian', 'pt'],
  ['CJK', 'zh'],
  ...Object.entries(LANGUAGE_TABLE).map(([code, { className }]) => [className, code] as const),
]);

export const ANALYZER_NAMES: readonly string[] = [...ANALYZERS.keys()];

/** A language may be named by a whole tag, such as `pt-BR`. */
export function analyzerNamed(name: string): Analyzer | undefined {
  const code = languageCode(name);
  return ANALYZERS.get(Object.hasOwn(LANGUAGE_TABLE, code) ? code : name);
}

export function analyzerOfLuceneClass(className: string): Analyzer | undefined {
  return ANALYZERS.get(NAME_OF_CLASS.get(LUCENE_CLASS.exec(className.trim())?.[1] ?? '') ?? '');
}
