import { FileUp } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { RDF_SYNTAXES } from '../../../../formats/rdf-syntaxes.js';
import './drop-zone.css';

const SYNTAX_LABELS = RDF_SYNTAXES.map(({ label }) => label).join(', ');

export function DropZone({ onFiles }: { onFiles: (files: readonly File[]) => void }) {
  const [isOver, setOver] = useState(false);
  const drop = (event: DragEvent) => {
    setOver(false);
    onFiles([...(event.dataTransfer?.files ?? [])]);
  };
  const pick = (input: HTMLInputElement) => {
    onFiles([...(input.files ?? [])]);
    input.value = ''; // so that the same file can be chosen again
  };
  return (
    <label
      class={isOver ? 'drop-zone drop-zone-over' : 'drop-zone'}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <FileUp />
      <span>
        Drop files here, or <span class="drop-zone-choose">choose them</span>
      </span>
      <small class="muted">{SYNTAX_LABELS}; also as .gz, .bz2 or .xz</small>
      <input type="file" multiple class="visually-hidden" onChange={(event) => pick(event.currentTarget)} />
    </label>
  );
}
