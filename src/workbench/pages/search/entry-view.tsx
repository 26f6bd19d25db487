import { prefixedName } from '../../api/store-facts.js';
import { Snippet } from '../../components/snippet.js';
import { IriView } from '../../components/term-view.js';
import type { Entry } from './find-entries.js';
import { type Labels, shortName, Types } from './names.js';
import './entry-view.css';

const MOST_SNIPPETS = 2;

export function EntryView({ entry: { resource, matches, types }, labels }: { entry: Entry; labels: Labels }) {
  const isNamed = resource.termType === 'NamedNode';
  const label = isNamed ? labels.get(resource.value) : undefined;
  const inLabel = matches.find(({ text }) => text === label);
  const others = matches.filter(({ text }, place) => text !== label && text !== matches[place - 1]?.text);
  // A label that fits best needs no explanation, and its translations would only be noise.
  const isExplained = inLabel !== undefined && inLabel.fit <= matches[0].fit;
  const snippets = isExplained ? [] : others.slice(0, MOST_SNIPPETS);

  return (
    <li class="entry-view">
      <div class="toolbar">
        <span class="entry-view-name">
          {isNamed ? (
            <IriView iri={resource.value} label={inLabel ? <Snippet text={inLabel.snippet} format="html" /> : label} />
          ) : (
            <span class="muted">Blank node</span>
          )}
        </span>
        <Types types={types} labels={labels} />
      </div>
      {snippets.map(({ property, snippet }) => (
        <p key={snippet}>
          <span class="entry-view-property">{labels.get(property) ?? shortName(property)}</span>
          <Snippet text={snippet} format="html" />
        </p>
      ))}
      {label !== undefined && <p class="entry-view-iri">{prefixedName(resource.value) ?? resource.value}</p>}
    </li>
  );
}
