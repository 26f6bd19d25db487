/** Resources under their labels. */
import { prefixedName } from '../../api/store-facts.js';
import { IriView } from '../../components/term-view.js';
import './names.css';

export type Labels = ReadonlyMap<string, string>;

export const ALPHABET = new Intl.Collator(undefined, { numeric: true });

/** For predicates and classes, whose namespace is noise: the prefixed name, or else the last part of the IRI. */
export function shortName(iri: string): string {
  return prefixedName(iri) ?? /[^/#]+$/.exec(iri)?.[0] ?? iri;
}

export function VocabularyTerm({ iri, labels }: { iri: string; labels: Labels }) {
  return <IriView iri={iri} label={labels.get(iri) ?? shortName(iri)} />;
}

export function Types({ types, labels }: { types: readonly string[]; labels: Labels }) {
  return (
    <>
      {types.map((type) => (
        <span key={type} class="names-type">
          <VocabularyTerm iri={type} labels={labels} />
        </span>
      ))}
    </>
  );
}
