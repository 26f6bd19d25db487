import { Plus } from 'lucide-preact';
import { useId, useRef, useState } from 'preact/hooks';
import type { CreatedRepository } from '../../../host/repositories/repositories.js';
import { createRepository, refreshRepositories } from '../../api/repositories.js';
import { workbenchOf } from '../../api/whereabouts.js';
import { ErrorNotice, Notice, Warnings } from '../../components/notice.js';
import { useAction } from '../../components/use-action.js';
import { linkTo } from '../route.js';
import './create-form.css';

export function CreateForm() {
  const [name, setName] = useState('');
  const [created, setCreated] = useState<CreatedRepository>();
  const model = useRef<HTMLInputElement>(null);
  const hintId = useId();
  const { run, isRunning, error } = useAction();

  const submit = (event: Event) => {
    event.preventDefault();
    setCreated(undefined);
    run(async () => {
      setCreated(await createRepository(name, model.current?.files?.[0]));
      setName('');
      if (model.current) model.current.value = '';
      await refreshRepositories();
    });
  };

  return (
    <form class="create-form stack" onSubmit={submit}>
      <div class="create-form-row">
        <label>
          New repository
          <input
            required
            pattern="[a-z0-9][a-z0-9_\-]*"
            maxLength={48}
            autocapitalize="none"
            autocomplete="off"
            spellcheck={false}
            aria-describedby={hintId}
            value={name}
            onInput={(event) => setName(event.currentTarget.value)}
          />
        </label>
        <button type="submit" class="primary" disabled={isRunning}>
          <Plus />
          Create
        </button>
      </div>
      <p id={hintId} class="muted">
        Lower-case letters, digits, - and _
      </p>
      <label>
        Its model, if not the default one
        <input ref={model} type="file" accept=".ttl,text/turtle" />
      </label>
      <ErrorNotice error={error} />
      {created && (
        <Notice tone="success">
          Created. <a href={workbenchOf(created.name) + linkTo('data')}>Load data into {created.name}</a>
        </Notice>
      )}
      <Warnings warnings={created?.warnings} />
    </form>
  );
}
