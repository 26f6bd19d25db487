import { QueryError } from '../../../../base/errors.js';
import type { SnippetStyle } from '../snippet.js';

const DEFAULTS = { m: '3', z: '128', s: '↦', e: '↤', f: '∣', jh: 'y', jf: 'y' };

type Key = keyof typeof DEFAULTS;

/** Jena's options: what follows `highlight:`, such as `s:<em> | e:</em> | m:1`. */
export function readHighlightOptions(text: string): SnippetStyle {
  const options = { ...DEFAULTS };
  for (const option of text.split('|').map((part) => part.trim())) {
    if (option === '') continue;
    const key = (Object.keys(DEFAULTS) as Key[]).find((known) => option.startsWith(`${known}:`));
    if (!key) throw fault(option, `is unknown; the options are ${Object.keys(DEFAULTS).join(':, ')}:`);
    options[key] = option.slice(key.length + 1);
  }
  const count = (key: Key) => {
    if (!/^0*[1-9]\d*$/.test(options[key])) throw fault(`${key}:${options[key]}`, 'needs a positive integer');
    return Number(options[key]);
  };
  return {
    mostPieces: count('m'),
    pieceLength: count('z'),
    startMark: options.s,
    endMark: options.e,
    separator: options.f,
    mergesMarks: options.jh !== 'n',
    mergesPieces: options.jf !== 'n',
  };
}

function fault(option: string, problem: string): QueryError {
  return new QueryError(`the highlight option ${JSON.stringify(option)} of text:query ${problem}`);
}
