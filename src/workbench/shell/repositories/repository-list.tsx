import { Check, Power, Trash2 } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { closeRepository, dropRepository, refreshRepositories, repositories } from '../../api/repositories.js';
import { currentRepository, DEFAULT_NAME, workbenchOf } from '../../api/whereabouts.js';
import { Dialog } from '../../components/dialog.js';
import { IconButton } from '../../components/icon-button.js';
import { LongList } from '../../components/long-list.js';
import { ErrorNotice } from '../../components/notice.js';
import { useAction } from '../../components/use-action.js';
import { useRequest } from '../../components/use-request.js';
import { linkTo, route } from '../route.js';
import './repository-list.css';

const FIRST_SHOWN = 8;

export function RepositoryList({ mayClose, mayDrop }: { mayClose: boolean; mayDrop: boolean }) {
  const refresh = useRequest(refreshRepositories, []);
  const closing = useAction();
  const [doomed, setDoomed] = useState<string>();
  // A query or a resource belongs to one repository, so only the page goes along.
  const page = linkTo(route.value.page === 'resource' ? 'search' : route.value.page);

  return (
    <div class="repository-list stack">
      <LongList title="On this server" items={repositories.value ?? []} first={FIRST_SHOWN} textOf={({ name }) => name}>
        {({ name, isOpen }) => {
          const [isCurrent, isDefault] = [name === currentRepository, name === DEFAULT_NAME];
          return (
            <li key={name}>
              <a href={workbenchOf(name) + page} aria-current={isCurrent ? 'true' : undefined}>
                <Check />
                {name}
              </a>
              {mayClose && !isOpen && <span class="muted">closed</span>}
              {mayClose && isOpen && !isDefault && !isCurrent && (
                <IconButton
                  label={`Close ${name}`}
                  Icon={Power}
                  disabled={closing.isRunning}
                  onClick={() => closing.run(() => closeRepository(name).finally(refreshRepositories))}
                />
              )}
              {mayDrop && !isDefault && (
                <IconButton label={`Remove ${name}`} Icon={Trash2} onClick={() => setDoomed(name)} />
              )}
            </li>
          );
        }}
      </LongList>
      <ErrorNotice error={closing.error ?? refresh.error} />
      {doomed !== undefined && <DropDialog name={doomed} onClose={() => setDoomed(undefined)} />}
    </div>
  );
}

function DropDialog({ name, onClose }: { name: string; onClose: () => void }) {
  const { run, isRunning, error } = useAction();
  const drop = async () => {
    await dropRepository(name);
    if (name === currentRepository) return location.replace(workbenchOf(DEFAULT_NAME));
    await refreshRepositories();
    onClose();
  };
  return (
    <Dialog title={`Remove ${name}?`} onClose={onClose}>
      <p>Its data, its indexes and its model are deleted. This cannot be undone.</p>
      <ErrorNotice error={error} />
      <div class="toolbar">
        <button type="button" class="push-right" onClick={onClose}>
          Keep it
        </button>
        <button type="button" class="danger" disabled={isRunning} onClick={() => run(drop)}>
          <Trash2 />
          Remove it
        </button>
      </div>
    </Dialog>
  );
}
