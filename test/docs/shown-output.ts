/** Compares output with what a page shows. Times and the widths of columns do not count, and `…` is any text. */
import { expect } from 'vitest';

const TIME = /[\d,.]+ m?s\b|\d+\.\d(?= {2}[├└│ ])/g;

export function expectOutput(actual, { language, text }) {
  const normalize = language === 'json' ? (json) => JSON.stringify(JSON.parse(json)) : withoutLayout;
  const pieces = normalize(text).split(/ ?… ?/);
  const pattern = new RegExp(`^${pieces.map(escape).join('.*')}$`);
  // Only to show the difference.
  if (!pattern.test(normalize(actual))) expect(actual.trimEnd()).toBe(text);
}

function withoutLayout(text) {
  return text.replace(TIME, 'TIME').replace(/─+/g, '─').replace(/\s+/g, ' ').trim();
}

function escape(text) {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
