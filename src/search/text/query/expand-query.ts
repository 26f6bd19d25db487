/** Turns the words of a query, as they were written, into the stems and words that a stemming analyzer files. */
import { type Analyzer, type Language, wordsOf } from '../analysis/analyzer.js';
import { fold } from '../analysis/fold.js';
import { isUnspaced } from '../analysis/written-words.js';
import { isIdentityField } from './identity-fields.js';
import { anyOf, type TextQuery, type TextQueryOf } from './text-query.js';

/** Stop lists have words such as "Recht", so a stop word still decides between documents that match otherwise. */
const STOP_WORD_WEIGHT = 0.1;

/** `build` is given the analyzer with which to split the query's text. */
export function analyzedQuery(analyzer: Analyzer, build: (queryAnalyzer: Analyzer) => TextQuery): TextQuery {
  const { stemming } = analyzer;
  if (!stemming) return build(analyzer);
  return new Expander(analyzer, stemming.languages()).expand(build(stemming.queryAnalyzer));
}

class Expander {
  constructor(
    private readonly analyzer: Analyzer,
    private readonly languages: readonly Language[],
  ) {}

  expand(query: TextQuery): TextQuery {
    if ('field' in query && isIdentityField(query.field)) return query;
    switch (query.kind) {
      case 'word':
        return this.#word(query, this.languages);
      case 'phrase':
        return this.#phrase(query);
      case 'prefix':
        return isUnspaced(query.prefix) ? this.#unspacedPrefix(query) : query;
      case 'boost':
        return { ...query, query: this.expand(query.query) };
      case 'boolean':
        return this.#boolean(query);
      default:
        return query;
    }
  }

  /** The word itself counts beside its stem, so that the form that was asked for comes first. */
  #word({ word, field }: TextQueryOf<'word'>, languages: readonly Language[]): TextQuery {
    if (isUnspaced(word)) return this.#inARow(wordsOf(this.analyzer, word), field);
    const stems = languages.flatMap((language) => {
      const keys = language.keysOf(word);
      return keys.map((key) => weighted({ kind: 'word', field, word: key }, 1 / keys.length));
    });
    // It stands in literals of every language, also of one in which it is a stop word.
    if (languages.length < this.languages.length) return anyOf(stems);
    return anyOf([...stems, { kind: 'word', field, word: fold(word) }]);
  }

  #phrase(query: TextQueryOf<'phrase'>): TextQuery {
    const phrases = new Map<string, TextQuery>();
    const add = (keyOf: (word: string) => string) => {
      const words = query.words.flatMap((word) => (isUnspaced(word) ? wordsOf(this.analyzer, word) : keyOf(word)));
      phrases.set(words.join(' '), { ...query, words });
    };
    add(fold);
    for (const language of this.languages) {
      add((word) => language.keysOf(word)[0]);
      add((word) => language.keysOf(word).slice(-1)[0]);
    }
    return anyOf([...phrases.values()]);
  }

  /** Each character is a word of the index, and the last may still lack its marks. */
  #unspacedPrefix({ prefix, field }: TextQueryOf<'prefix'>): TextQuery {
    const words = wordsOf(this.analyzer, prefix);
    const last: TextQuery = { kind: 'prefix', field, prefix: words.at(-1) ?? prefix };
    if (words.length <= 1) return last;
    return { kind: 'boolean', required: [this.#inARow(words.slice(0, -1), field), last], optional: [], prohibited: [] };
  }

  #inARow(words: readonly string[], field: string | undefined): TextQuery {
    return words.length === 1 ? { kind: 'word', field, word: words[0] } : { kind: 'phrase', field, words, slop: 0 };
  }

  /** An optional stop word finds nothing by itself, unless there are only stop words in that language. */
  #boolean(query: TextQueryOf<'boolean'>): TextQuery {
    const isStopWord = (clause: TextQuery, language: Language) =>
      clause.kind === 'word' &&
      !clause.isSingledOut &&
      !isIdentityField(clause.field) &&
      language.isStopWord(clause.word);
    const withContent = this.languages.filter(
      (language) => query.required.length > 0 || !query.optional.every((clause) => isStopWord(clause, language)),
    );
    const finding: TextQuery[] = [];
    const ranking: TextQuery[] = [];
    for (const clause of query.optional) {
      const stopping = withContent.filter((language) => isStopWord(clause, language));
      if (clause.kind !== 'word' || stopping.length === 0) {
        finding.push(this.expand(clause));
        continue;
      }
      const others = this.languages.filter((language) => !stopping.includes(language));
      if (others.length > 0) finding.push(this.#word(clause, others));
      ranking.push(weighted({ ...clause, word: fold(clause.word) }, STOP_WORD_WEIGHT));
    }

    const required = query.required.map((clause) => this.expand(clause));
    const prohibited = query.prohibited.map((clause) => this.expand(clause));
    if (required.length > 0 || ranking.length === 0) {
      return { kind: 'boolean', required, optional: [...finding, ...ranking], prohibited };
    }
    return { kind: 'boolean', required: [anyOf(finding)], optional: ranking, prohibited };
  }
}

function weighted(query: TextQuery, factor: number): TextQuery {
  return factor === 1 ? query : { kind: 'boost', query, factor };
}
