/** WordNet's glosses (Princeton University), and searches drawn from them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const FILES = ['data.noun', 'data.verb', 'data.adj', 'data.adv'];
const SEARCHES_OF_EACH_KIND = 60;
/** The engines disagree on whether these marks split a word, as in `dog's` or `3.5`. */
const MARK_WITHIN_WORD = /(?<=\w)[.,:;'](?=\w)|_/g;

export function readGlosses(directory) {
  return FILES.flatMap((name) => readFileSync(join(directory, name), 'latin1').split('\n'))
    .filter((line) => /^\d/.test(line))
    .map((line) => line.slice(line.indexOf('|') + 1))
    .map((gloss) => gloss.replace(MARK_WITHIN_WORD, ' ').trim());
}

/**
 * The words of each search come from one gloss, so that it has a hit. A word is thus drawn as often as it is written:
 * the commonest, such as `of` and `the`, are among them.
 */
export function drawSearches(glosses) {
  let state = 1;
  const below = (count) => (state = (state * 48271) % 0x7fffffff) % count;
  const wordsOfSomeGloss = () => {
    const words = glosses[below(glosses.length)].toLowerCase().match(/[a-z\d]+/g) ?? [];
    return new Set(words).size >= 4 && words.some((word) => word.length >= 4) ? words : wordsOfSomeGloss();
  };
  const take = (words) => words.splice(below(words.length), 1)[0];
  const distinct = (words, count) => {
    const left = [...new Set(words)];
    return Array.from({ length: count }, () => take(left));
  };
  const drawers = {
    term: (words) => distinct(words, 1),
    AND: (words) => distinct(words, 2 + below(2)),
    OR: (words) => distinct(words, 2 + below(3)),
    phrase: (words) => words.slice(below(words.length - 2)).slice(0, 2 + below(2)),
    prefix: (words) => [take(words.filter((word) => word.length >= 4)).slice(0, 2 + below(3))],
  };
  return Object.entries(drawers).map(([kind, draw]) => ({
    kind,
    searches: Array.from({ length: SEARCHES_OF_EACH_KIND }, () => ({ kind, words: draw(wordsOfSomeGloss()) })),
  }));
}

export function inLuceneSyntax({ kind, words }) {
  if (kind === 'phrase') return `"${words.join(' ')}"`;
  return kind === 'prefix' ? `${words[0]}*` : words.join(` ${kind} `);
}
