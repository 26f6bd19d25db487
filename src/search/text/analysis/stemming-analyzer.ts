import type { Analyzer, Language } from './analyzer.js';
import { fold } from './fold.js';
import { foldWithoutElision, isUnspaced, scanQuery, scanWritten } from './written-words.js';

/** The languages that an analyzer knows, and the one in which it reads a literal with some tag. */
export interface Languages {
  readonly all: readonly Language[];
  ofTag(tag: string): Language;
}

/** Raise it also when a library changes its stems or its sounds. */
const VERSION = 2;

/** Its words are folded but not stemmed. `loadLanguages` is called once, and only if an index uses the analyzer. */
export function stemmingAnalyzer(name: string, loadLanguages: () => Promise<Languages>): Analyzer {
  let loaded: Languages | undefined;
  const languages = () => {
    if (!loaded) throw new Error(`the analyzer "${name}" is used before it is loaded`);
    return loaded;
  };
  const common = { name, version: VERSION, normalize: foldWithoutElision, coversRecordKeys: () => false };
  return {
    ...common,
    scan: (text, visit) => scanWritten(text, (word, position, start, end) => visit(fold(word), position, start, end)),
    load: async () => {
      loaded ??= await loadLanguages();
    },
    stemming: {
      queryAnalyzer: { ...common, scan: scanQuery },
      languages: () => languages().all,
      scanKeys(text, visit) {
        const language = languages().ofTag(text.language);
        scanWritten(text, (word, position, start, end) => {
          if (isUnspaced(word)) return;
          for (const key of language.keysOf(word)) visit(key, position, start, end);
        });
      },
    },
  };
}

export function oneLanguage(language: Language): Languages {
  return { all: [language], ofTag: () => language };
}
