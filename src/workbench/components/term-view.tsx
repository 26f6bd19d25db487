/** Stored terms reach the page through here, as text. */
import type { ComponentChildren } from 'preact';
import type { Literal, Term } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { prefixedName } from '../api/store-facts.js';
import { linkTo } from '../shell/route.js';
import './term-view.css';

/** No other IRI is ever the target of a link. */
export function isWebAddress(iri: string): boolean {
  return /^https?:\/\//i.test(iri);
}

/** An IRI whose scheme runs code is not offered for a click, not even to its page in the workbench. */
export function hasResourcePage(iri: string): boolean {
  return !/^[\s\p{Cc}]*(javascript|vbscript|data|blob):/iu.test(iri.replace(/[\t\r\n]/g, ''));
}

export function IriView({ iri, label }: { iri: string; label?: ComponentChildren }) {
  const text = label ?? prefixedName(iri) ?? iri;
  if (!hasResourcePage(iri)) return <span class="term-iri">{text}</span>;
  return (
    <a class="term-iri" href={linkTo('resource', { iri })} title={iri}>
      {text}
    </a>
  );
}

export function TermView({ term }: { term: Term | undefined }) {
  switch (term?.termType) {
    case undefined:
      return null;
    case 'NamedNode':
      return <IriView iri={term.value} />;
    case 'BlankNode':
      return <span class="muted">_:{term.value}</span>;
    case 'Literal':
      return (
        <>
          <bdi lang={term.language || undefined}>{term.value}</bdi>
          <LiteralTag literal={term} />
        </>
      );
  }
}

export function LiteralTag({ literal: { language, datatype } }: { literal: Literal }) {
  if (language) return <span class="term-tag">@{language}</span>;
  if (datatype.value === XSD.string) return null;
  return <span class="term-tag">{prefixedName(datatype.value) ?? datatype.value}</span>;
}
