import { useState } from 'preact/hooks';
import { isEmpty, mayInspect, mayWrite, revision, rights } from '../../api/store-facts.js';
import { ErrorNotice, Notice } from '../../components/notice.js';
import { useRequest } from '../../components/use-request.js';
import { ExportButton } from './export-button.js';
import { GraphList } from './graph-list.js';
import { firstToShow, readGraphs } from './graphs.js';
import { Overview } from './overview.js';
import { PrefixList } from './prefix-list.js';
import { RunningList } from './running-list.js';
import { UploadCard } from './upload/upload-card.js';
import './data-page.css';

export function DataPage() {
  return (
    <div class="data-page">
      <div class="toolbar">
        <h1>Data</h1>
        {rights.value?.readOnly && <span class="muted">This server is read-only.</span>}
        {!isEmpty.value && <ExportButton />}
      </div>
      <div class="data-page-columns">
        <div class="data-page-column">{isEmpty.value ? <FirstUpload /> : <Contents />}</div>
        <div class="data-page-column">
          {mayWrite.value && !isEmpty.value && <UploadCard title="Upload" />}
          <PrefixList />
          {mayInspect.value && <RunningList />}
        </div>
      </div>
    </div>
  );
}

function FirstUpload() {
  if (mayWrite.value) return <UploadCard title="This store is empty. Start with a file" />;
  return <Notice>This store is empty. Someone who may write has to load data first.</Notice>;
}

function Contents() {
  const { value: graphs, error } = useRequest(readGraphs, [revision.value]);
  const [chosenKey, choose] = useState<string>();
  if (error !== undefined) return <ErrorNotice error={error} />;
  if (!graphs) return <p class="card muted">Counting the graphs…</p>;
  const shown = graphs.find(({ key }) => key === chosenKey) ?? firstToShow(graphs);
  return (
    <>
      <GraphList graphs={graphs} shown={shown} onShow={({ key }) => choose(key)} />
      <Overview key={shown.key} graph={shown} />
    </>
  );
}
