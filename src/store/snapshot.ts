import { termKey } from '../rdf/term-key.js';
import type { Term } from '../rdf/terms.js';
import type { NodeSource } from '../storage/blocks/node-source.js';
import { Section, type Sections } from '../storage/section.js';
import { QuadSet } from './quads/quad-set.js';
import { Dictionary } from './terms/dictionary.js';

export const TERMS_SECTION = 'terms';
const QUADS_SECTION = 'quads';

/** The whole store at one moment: terms, quads, and the sections that others keep beside them. It never changes. */
export class Snapshot {
  readonly dictionary: Dictionary;
  readonly quads: QuadSet;

  constructor(
    private readonly source: NodeSource,
    readonly sections: Sections,
    /** Only an overlay has it: the version without the overlay's quads, which is the one that indexes follow. */
    readonly underlying?: Snapshot,
  ) {
    this.dictionary = new Dictionary(this.section(TERMS_SECTION));
    this.quads = new QuadSet(this.section(QUADS_SECTION));
  }

  /** The id of each term, or `NO_TERM`. */
  idsOf(terms: readonly Term[]): Promise<Uint32Array> {
    return this.dictionary.idsOf(terms.map(termKey));
  }

  /** The section of this name, or an empty one. */
  section(name: string): Section {
    return this.sections.get(name) ?? this.emptySection();
  }

  emptySection(): Section {
    return new Section(this.source);
  }

  /** Without a section, removes the one of this name. */
  withSection(name: string, section: Section | undefined): Snapshot {
    const sections = new Map(this.sections);
    if (section) sections.set(name, section);
    else sections.delete(name);
    return new Snapshot(this.source, sections);
  }

  withSections(sections: Sections): Snapshot {
    return new Snapshot(this.source, sections);
  }

  /** With terms and quads that only some queries see. */
  overlaid(dictionary: Dictionary, quads: QuadSet): Snapshot {
    return new Snapshot(this.source, this.withDictionary(dictionary).withQuads(quads).sections, this);
  }

  withDictionary(dictionary: Dictionary): Snapshot {
    return this.withSection(TERMS_SECTION, dictionary.section);
  }

  withQuads(quads: QuadSet): Snapshot {
    return this.withSection(QUADS_SECTION, quads.section);
  }
}
