import { Download as DownloadIcon } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { DUMP_SYNTAXES, type RdfSyntax } from '../../../formats/rdf-syntaxes.js';
import type { Rights } from '../../../server/access/access.js';
import type { Role } from '../../../server/access/tokens.js';
import { addressOf, requestJson } from '../../api/request.js';
import { mayInspect } from '../../api/store-facts.js';
import { Dialog } from '../../components/dialog.js';
import { ErrorNotice, Notice } from '../../components/notice.js';
import { type Download, useDownload } from '../../components/use-download.js';
import { useRequest } from '../../components/use-request.js';
import { type Graph, labelOf, parametersOf } from './graphs.js';
import './export-button.css';

/** Without a graph, it exports the whole store. */
export function ExportButton({ graph }: { graph?: Graph }) {
  const [isOpen, setOpen] = useState(false);
  const title = `Export ${graph ? labelOf(graph) : 'all data'}`;
  return (
    <>
      <button
        type="button"
        class={graph ? 'quiet icon' : 'push-right'}
        aria-label={title}
        title={graph && 'Export'}
        onClick={() => setOpen(true)}
      >
        <DownloadIcon />
        {!graph && title}
      </button>
      {isOpen && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          <ExportChoices graph={graph} />
        </Dialog>
      )}
    </>
  );
}

function ExportChoices({ graph }: { graph?: Graph }) {
  const anonymous = useRequest(
    (signal) => requestJson<Rights>('access', { headers: { Authorization: '' }, signal }),
    [],
  );
  const { start, isRunning, error } = useDownload();
  const may = anonymous.value?.may;
  if (!may) return <ErrorNotice error={anonymous.error} />;

  const choice = (label: string, download: Download, role: Role) =>
    may[role] ? (
      <a
        key={label}
        class="button"
        href={addressOf(download.path, download.parameters).href}
        download={download.fileName}
      >
        {label}
      </a>
    ) : (
      <button key={label} type="button" disabled={isRunning} onClick={() => start(download)}>
        {label}
      </button>
    );
  const choices = (syntaxes: readonly RdfSyntax[]) => (
    <div class="export-button-choices">
      {syntaxes.map((syntax) => choice(syntax.label, exportOf(graph, syntax), 'read'))}
    </div>
  );

  return (
    <>
      {graph?.isMerge && <p class="muted">Its own triples, without those of the named graphs.</p>}
      {graph ? (
        choices(DUMP_SYNTAXES)
      ) : (
        <>
          <p class="muted">With the names of the graphs</p>
          {choices(DUMP_SYNTAXES.filter(({ hasGraphs }) => hasGraphs))}
          <p class="muted">As triples, with all graphs merged</p>
          {choices(DUMP_SYNTAXES.filter(({ hasGraphs }) => !hasGraphs))}
        </>
      )}
      {!graph && mayInspect.value && (
        <>
          <p class="muted">
            The whole store, for <code>trimaran restore</code>
          </p>
          <div class="export-button-choices">{choice('Backup', backup(), 'admin')}</div>
        </>
      )}
      {isRunning && <Notice>Downloading. Closing this dialog stops it.</Notice>}
      <ErrorNotice error={error} />
    </>
  );
}

function exportOf(graph: Graph | undefined, { name, extensions, hasGraphs }: RdfSyntax): Download {
  const wholeStore: Download['parameters'] = hasGraphs ? {} : { union: '' };
  const lastWord = graph?.name?.value.match(/[\p{L}\p{N}_-]+/gu)?.at(-1);
  return {
    fileName: `${lastWord ?? (graph ? 'graph' : 'data')}.${extensions[0]}`,
    path: 'store',
    parameters: { ...(graph ? parametersOf(graph) : wholeStore), format: name },
  };
}

function backup(): Download {
  return { fileName: `trimaran-${new Date().toISOString().slice(0, 10)}.backup`, path: 'admin/backup' };
}
