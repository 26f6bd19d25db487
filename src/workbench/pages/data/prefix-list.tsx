import { Plus, X } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { BUILT_IN_PREFIXES } from '../../../rdf/prefixes.js';
import type { PrefixChanges } from '../../../repository/prefixes/change-prefixes.js';
import { request } from '../../api/request.js';
import { warningsOf } from '../../api/sparql.js';
import { mayAdminister, prefixes, refreshFacts } from '../../api/store-facts.js';
import { IconButton } from '../../components/icon-button.js';
import { LongList } from '../../components/long-list.js';
import { ErrorNotice, Warnings } from '../../components/notice.js';
import { useAction } from '../../components/use-action.js';
import './prefix-list.css';

export function PrefixList() {
  const { run, error } = useAction();
  const [warnings, setWarnings] = useState<readonly string[]>([]);
  const change = (changes: PrefixChanges, onDone?: () => void) =>
    run(async () => {
      const headers = { 'Content-Type': 'application/json' };
      const response = await request('admin/prefixes', { method: 'PATCH', headers, body: JSON.stringify(changes) });
      setWarnings(warningsOf(response));
      onDone?.();
      await refreshFacts();
    });
  const entries = Object.entries(prefixes.value).sort(([first], [second]) => first.localeCompare(second));

  return (
    <section class="card">
      <LongList title="Prefixes" items={entries} first={6} textOf={(entry) => entry.join(': ')}>
        {([prefix, namespace]) => (
          <li key={prefix}>
            <code class="long-list-text prefix-list-name">{prefix}:</code>
            <span class="long-list-text muted" title={namespace}>
              {namespace}
            </span>
            {Object.hasOwn(BUILT_IN_PREFIXES, prefix) ? (
              <small class="muted">built in</small>
            ) : (
              mayAdminister.value && (
                <IconButton label={`Remove ${prefix}:`} Icon={X} onClick={() => change({ [prefix]: null })} />
              )
            )}
          </li>
        )}
      </LongList>
      {mayAdminister.value && <PrefixForm onSubmit={change} />}
      <ErrorNotice error={error} />
      <Warnings warnings={warnings} />
    </section>
  );
}

function PrefixForm({ onSubmit }: { onSubmit: (changes: PrefixChanges, onDone: () => void) => void }) {
  const [typedPrefix, setPrefix] = useState('');
  const [namespace, setNamespace] = useState('');
  const prefix = typedPrefix.trim().replace(/:$/, '');
  const submit = (event: Event) => {
    event.preventDefault();
    onSubmit({ [prefix]: namespace.trim() }, () => {
      setPrefix('');
      setNamespace('');
    });
  };
  return (
    <form class="prefix-list-form" onSubmit={submit}>
      <input
        aria-label="Prefix"
        placeholder="ex"
        required
        value={typedPrefix}
        onInput={(event) => setPrefix(event.currentTarget.value)}
      />
      <input
        aria-label="Namespace"
        placeholder="http://example.org/"
        required
        value={namespace}
        onInput={(event) => setNamespace(event.currentTarget.value)}
      />
      <button type="submit">
        <Plus />
        {typedPrefix && Object.hasOwn(prefixes.value, prefix) ? 'Change' : 'Add'}
      </button>
    </form>
  );
}
