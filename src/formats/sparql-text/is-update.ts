import { tokensOf } from './tokens.js';

const QUERY_WORD = /^(SELECT|ASK|CONSTRUCT|DESCRIBE)$/i;
const UPDATE_WORD = /^(INSERT|DELETE|WITH|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD)$/i;

export function isUpdate(text: string): boolean {
  for (const { text: word } of tokensOf(text)) {
    if (QUERY_WORD.test(word)) return false;
    if (UPDATE_WORD.test(word)) return true;
  }
  return false;
}
