/**
 * Remembers values by a text, until texts of about twice `characters` have come since it was last asked for.
 * Two generations do what a list in order of use would, without any work on a hit.
 */
export class RecentValues<Value> {
  #young = new Map<string, Value>();
  #old = new Map<string, Value>();
  #youngCharacters = 0;

  constructor(private readonly characters: number) {}

  get(text: string): Value | undefined {
    const young = this.#young.get(text);
    if (young !== undefined) return young;
    const old = this.#old.get(text);
    if (old !== undefined) this.set(text, old);
    return old;
  }

  /** A text that would push out most others is not kept. */
  set(text: string, value: Value): void {
    if (text.length > this.characters / 2) return;
    this.#youngCharacters += text.length + 1;
    if (this.#youngCharacters > this.characters) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#youngCharacters = text.length;
    }
    this.#young.set(text, value);
  }
}
