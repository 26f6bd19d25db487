/** An analyzer may ignore accents, but whoever takes the trouble to type one means it. */
import { withoutElision } from './written-words.js';

const ACCENT = /[\u0300-\u036f]/;

/** The text in the form that `beginsWithAccents` takes, if it has an accent. */
export function typedAccents(text: string): string | undefined {
  return ACCENT.test(text.normalize('NFD')) ? comparable(text) : undefined;
}

export function beginsWithAccents(literal: string, accented: string): boolean {
  return comparable(literal).startsWith(accented);
}

function comparable(text: string): string {
  return withoutElision(text.trim().replace(/\s+/g, ' ').replaceAll('’', "'").toLowerCase().normalize('NFC'));
}
