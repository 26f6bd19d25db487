import { FIXED_LIMITS, type LimitName, type Limits, pastFixedLimit, pastLimit } from '../../base/limits.js';
import { isXmlName } from '../names.js';

export const BARE_AMPERSAND = 'an "&" starts no entity; write it as &amp;';

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Comments, instructions and quoted text are matched too, so that what they hold is not taken for a declaration. */
const DECLARATION =
  /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<!ENTITY\s+(%\s+)?([^\s"']+)\s+(?:"([^"]*)"|'([^']*)')?|(<!ATTLIST[^>"'<]*["'])|"[^"]*"|'[^']*'/g;
const CHARACTER_REFERENCE = /&#(x[0-9A-Fa-f]+|\d+);/g;
const ANY_REFERENCE = /&([^;&\s]*);/g;

/** Beyond their limit, entities may expand to this many characters for each that the document has. */
const EXPANSION_RATIO = 10;

type Fail = (problem: string, limit?: LimitName) => never;

/** The general entities of one XML document. */
export class Entities {
  /** An external entity has no text. */
  readonly #declared = new Map<string, string | undefined>();
  readonly #expanded = new Map(PREDEFINED);
  readonly #fail: Fail;
  readonly #limits: Limits;
  #allowance: number;

  constructor(limits: Limits, fail: Fail) {
    this.#limits = limits;
    this.#allowance = limits.entityExpansion;
    this.#fail = fail;
  }

  allowFor(documentLength: number): void {
    this.#allowance += documentLength * EXPANSION_RATIO;
  }

  declare(doctype: string): void {
    for (const match of doctype.matchAll(DECLARATION)) {
      const [, isParameter, name, doubleQuoted, singleQuoted, attributeDefault]: (string | undefined)[] = match;
      if (attributeDefault) this.#fail('the DOCTYPE gives attributes default values, which is not supported');
      if (!name || isParameter || this.#declared.has(name)) continue; // the first declaration binds
      const text = doubleQuoted ?? singleQuoted;
      this.#declared.set(
        name,
        text?.replace(CHARACTER_REFERENCE, (_, code: string) => this.#character(code)),
      );
    }
  }

  expand(name: string, depth = 0): string {
    const text = this.#expanded.get(name) ?? this.#expandDeclared(name, depth);
    this.#allowance -= text.length;
    if (this.#allowance < 0) {
      const problem = `the entities expand to far more text than the document has, at &${name};`;
      this.#fail(pastLimit(problem, 'entityExpansion', this.#limits), 'entityExpansion');
    }
    return text;
  }

  #expandDeclared(name: string, depth: number): string {
    if (!isXmlName(name)) this.#fail(BARE_AMPERSAND);
    if (!this.#declared.has(name)) this.#fail(`the entity &${name}; is not declared in the document`);
    const declared = this.#declared.get(name);
    if (declared === undefined) this.#fail(`the entity &${name}; is external, and those are never read`);
    if (declared.includes('<')) this.#fail(`the entity &${name}; holds markup, which is not supported`);
    if (depth > FIXED_LIMITS.entityNesting.default) {
      this.#fail(pastFixedLimit(`the entity &${name}; refers to itself, or is nested too deeply`, 'entityNesting'));
    }

    const text = declared.replace(ANY_REFERENCE, (_, inner: string) => {
      return inner.startsWith('#') ? this.#character(inner.slice(1)) : this.expand(inner, depth + 1);
    });
    this.#expanded.set(name, text);
    return text;
  }

  #character(code: string): string {
    const codePoint = Number(`0${code}`);
    const isCharacter = codePoint > 0 && codePoint <= 0x10ffff && (codePoint < 0xd800 || codePoint > 0xdfff);
    return isCharacter ? String.fromCodePoint(codePoint) : this.#fail(`&#${code}; is not a character`);
  }
}
