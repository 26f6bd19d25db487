import { ChevronsUpDown, Library } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { repositories, serverRights } from '../../api/repositories.js';
import { currentRepository } from '../../api/whereabouts.js';
import { Dialog } from '../../components/dialog.js';
import { CreateForm } from './create-form.js';
import { RepositoryList } from './repository-list.js';
import './repository-chooser.css';

/** Shown where there is another repository to go to, or the user may make one. */
export function RepositoryChooser() {
  const [isOpen, setOpen] = useState(false);
  const may = serverRights.value?.may;
  const mayChange = may?.admin === true && may.write;
  const hasOthers = repositories.value?.some(({ name }) => name !== currentRepository);
  if (!hasOthers && !mayChange) return null;
  return (
    <>
      <button
        type="button"
        class="repository-chooser"
        aria-label={`Repository: ${currentRepository}`}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        <Library />
        <span>{currentRepository}</span>
        <ChevronsUpDown />
      </button>
      {isOpen && (
        <Dialog title="Repositories" onClose={() => setOpen(false)}>
          <RepositoryList mayClose={may?.admin === true} mayDrop={mayChange} />
          {mayChange && <CreateForm />}
        </Dialog>
      )}
    </>
  );
}
