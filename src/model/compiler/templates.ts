import { FIXED_LIMITS, pastFixedLimit } from '../../base/limits.js';
import { didYouMean } from '../did-you-mean.js';

const PLACEHOLDER = /\$\{([^}]+)\}/g;

/** Variables that use each other can double in length at each step. */
const LONGEST_EXPANSION = FIXED_LIMITS.templateLength.default;

/** Expands the literals of datatype `mdlc:parsedString`. */
export class Templates {
  readonly #variables: Map<string, string>;

  constructor(location: string | undefined) {
    this.#variables = new Map(Object.entries(predefinedVariables(location)));
  }

  define(name: string, value: string): void {
    this.#variables.set(name, value);
  }

  /** Replaces each `${name}`, in one pass. If it cannot, it reports why and returns nothing. */
  expand(template: string, report: (problem: string) => void): string | undefined {
    const names = Array.from(template.matchAll(PLACEHOLDER), ([, name]) => name);
    const unknown = names.filter((name) => !this.#variables.has(name));
    for (const name of unknown) {
      const hint = didYouMean(name, [...this.#variables.keys()], placeholder);
      report(`the template variable ${placeholder(name)} is not defined; ${hint}`);
    }
    if (unknown.length > 0) return undefined;

    const valueOf = (name: string) => this.#variables.get(name) ?? '';
    if (names.reduce((length, name) => length + valueOf(name).length, 0) > LONGEST_EXPANSION) {
      report(pastFixedLimit('this template expands to too much text', 'templateLength'));
      return undefined;
    }
    return template.replace(PLACEHOLDER, (_, name: string) => valueOf(name));
  }
}

function placeholder(name: string): string {
  return `\${${JSON.stringify(name).slice(1, -1)}}`;
}

/** The paths of qEndpoint's layout, which its models use. Nothing is stored there. */
function predefinedVariables(location: string | undefined): Record<string, string> {
  const directory = location ? location.replace(/[/\\]?$/, '/') : '';
  const native = `${directory}native-store/`;
  const hdt = `${directory}hdt-store/`;
  const hdtFile = `${hdt}index_dev.hdt`;
  return {
    locationNative: native,
    locationHDT: hdt,
    'nativeStore.A': `${native}A`,
    'nativeStore.B': `${native}B`,
    'nativeStore.which_store': `${native}which_store.check`,
    'store.bitX': `${hdt}bitX`,
    'store.bitY': `${hdt}bitY`,
    'store.bitZ': `${hdt}bitZ`,
    'store.previousMerge': `${hdt}previous_merge`,
    'store.tempHDTOutput': `${hdt}temp.hdt`,
    'hdt.location': hdtFile,
    'hdt.indexLocation': `${hdtFile}.index.v1-1`,
    'hdt.new.location': `${hdtFile}.new.hdt`,
    'hdt.new.diffLocation': `${hdtFile}.diff.new.hdt`,
    'hdt.new.diffIndexLocation': `${hdtFile}.new.hdt.index.v1-1`,
  };
}
