import { Upload, X } from 'lucide-preact';
import { syntaxByFileName } from '../../../../formats/rdf-syntaxes.js';
import { counted, formatBytes } from '../../../components/amounts.js';
import { IconButton } from '../../../components/icon-button.js';
import { LongList } from '../../../components/long-list.js';
import { DropZone } from './drop-zone.js';
import { addFiles, choices, choose, startUpload, upload } from './upload-state.js';
import { UploadStatus } from './upload-status.js';
import './upload-card.css';

export function UploadCard({ title }: { title: string }) {
  const isRunning = upload.value?.state === 'running';
  return (
    <section class="card" aria-label="Upload">
      <h2>{title}</h2>
      {!isRunning && <DropZone onFiles={addFiles} />}
      {choices.value.files.length > 0 && <UploadForm isRunning={isRunning} />}
      {upload.value && <UploadStatus upload={upload.value} />}
    </section>
  );
}

function UploadForm({ isRunning }: { isRunning: boolean }) {
  const { files, graph, replace, skipInvalid } = choices.value;
  const submit = (event: Event) => {
    event.preventDefault();
    void startUpload();
  };
  return (
    <form onSubmit={submit}>
      <fieldset class="stack upload-card-fields" disabled={isRunning}>
        <FileList files={files} />
        <label class="upload-card-graph">
          Into the graph
          <input
            placeholder="The default graph, or type an IRI"
            spellcheck={false}
            value={graph}
            onInput={(event) => choose({ graph: event.currentTarget.value })}
          />
        </label>
        <Option
          label="Replace"
          hint={
            graph.trim()
              ? 'All that this graph holds is removed.'
              : 'Each graph that the files write to is emptied first.'
          }
          isOn={replace}
          onChange={(isOn) => choose({ replace: isOn })}
        />
        {files.some(mayHaveLines) && (
          <Option
            label="Skip bad lines"
            hint="In N-Triples and N-Quads. They are listed afterwards."
            isOn={skipInvalid}
            onChange={(isOn) => choose({ skipInvalid: isOn })}
          />
        )}
        {!isRunning && (
          <button type="submit" class="primary">
            <Upload />
            {replace ? 'Replace with' : 'Upload'} {counted(files.length, 'file')}
          </button>
        )}
      </fieldset>
    </form>
  );
}

function mayHaveLines({ name }: File): boolean {
  const syntax = syntaxByFileName(name)?.name;
  return syntax === undefined || syntax === 'nt' || syntax === 'nq';
}

function FileList({ files }: { files: readonly File[] }) {
  return (
    <LongList title="Files" items={files} first={8} textOf={({ name }) => name}>
      {(file) => (
        <li key={file.name}>
          <span class="long-list-text" title={file.name}>
            {file.name}
          </span>
          <span class="number muted">{formatBytes(file.size)}</span>
          <IconButton
            label={`Leave out ${file.name}`}
            Icon={X}
            onClick={() => choose({ files: files.filter((other) => other !== file) })}
          />
        </li>
      )}
    </LongList>
  );
}

interface OptionProps {
  readonly label: string;
  readonly hint: string;
  readonly isOn: boolean;
  readonly onChange: (isOn: boolean) => void;
}

function Option({ label, hint, isOn, onChange }: OptionProps) {
  return (
    <label class="upload-card-option">
      <input type="checkbox" checked={isOn} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
      <small class="muted">{hint}</small>
    </label>
  );
}
