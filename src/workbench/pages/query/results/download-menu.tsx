import { ChevronDown, Download, X } from 'lucide-preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { WRITABLE_SYNTAXES } from '../../../../formats/rdf-syntaxes.js';
import type { ResultFormatName } from '../../../../formats/results/result-formats.js';
import { isCancellation } from '../../../api/problem.js';
import { sendQuery } from '../../../api/sparql.js';
import { saveResponse } from '../../../components/save-file.js';
import type { Outcome } from './outcome.js';
import './download-menu.css';

interface Choice {
  readonly format: string;
  readonly label: string;
  readonly extension: string;
}

/** The compiler holds this to `RESULT_FORMATS`, which would bring all the writers into the page. */
const RESULT_FILES: Readonly<Record<ResultFormatName, Omit<Choice, 'format'>>> = {
  spreadsheet: { label: 'CSV for spreadsheets', extension: 'csv' },
  csv: { label: 'CSV', extension: 'csv' },
  tsv: { label: 'TSV', extension: 'tsv' },
  json: { label: 'JSON', extension: 'srj' },
  xml: { label: 'XML', extension: 'srx' },
  table: { label: 'Text table', extension: 'txt' },
  binary: { label: 'RDF4J binary', extension: 'brt' },
};

const FOR_RESULTS = Object.entries(RESULT_FILES).map(([format, file]) => ({ format, ...file }));
const FOR_GRAPHS = WRITABLE_SYNTAXES.map(({ name, label, extensions }) => ({
  format: name,
  label,
  extension: extensions[0],
}));

/** The query runs again, so the file has the whole answer even if the table has not. */
export function DownloadMenu({ outcome, onError }: { outcome: Outcome; onError: (error: unknown) => void }) {
  const id = useId();
  const [running, setRunning] = useState<AbortController>();
  useEffect(() => () => running?.abort(), [running]);

  async function download({ format, extension }: Choice): Promise<void> {
    const controller = new AbortController();
    setRunning(controller);
    onError(undefined);
    try {
      const response = await sendQuery(outcome.text, '*/*', { parameters: { format }, signal: controller.signal });
      await saveResponse(`results.${extension}`, response, controller.signal);
    } catch (error) {
      if (!isCancellation(error)) onError(error);
    }
    setRunning(undefined);
  }

  return (
    <>
      <button type="button" popovertarget={running ? undefined : id} onClick={() => running?.abort()}>
        {running ? <X /> : <Download />}
        {running ? 'Cancel the download' : 'Download'}
        {!running && <ChevronDown />}
      </button>
      <div id={id} class="download-menu" popover="auto">
        {(outcome.kind === 'graph' ? FOR_GRAPHS : FOR_RESULTS).map((choice) => (
          <button
            key={choice.format}
            type="button"
            class="quiet"
            popovertarget={id}
            popovertargetaction="hide"
            onClick={() => void download(choice)}
          >
            {choice.label}
          </button>
        ))}
      </div>
    </>
  );
}
