import type { LoadSummary } from '../../../../host/endpoint.js';
import { messageOf, Problem } from '../../../api/problem.js';
import { counted, formatCount, formatDuration } from '../../../components/amounts.js';
import { Notice, Warnings } from '../../../components/notice.js';
import { useRequest } from '../../../components/use-request.js';
import { lineExcerpt } from './line-excerpt.js';
import type { Upload } from './upload-state.js';
import './upload-status.css';

export function UploadStatus({ upload }: { upload: Upload }) {
  switch (upload.state) {
    case 'running':
      return <Progress sent={upload.sent} onCancel={upload.cancel} />;
    case 'done':
      return <Summary summary={upload.summary} milliseconds={upload.milliseconds} />;
    case 'cancelled':
      return (
        <Notice>Cancelled. Nothing was changed{upload.wasSent && ', unless the server was already committing'}.</Notice>
      );
    case 'failed':
      return <Failure error={upload.error} files={upload.files} />;
  }
}

function Progress({ sent, onCancel }: { sent: number; onCancel: () => void }) {
  const isSending = sent < 1;
  return (
    <div class="toolbar">
      <span>{isSending ? `Sending… ${Math.floor(sent * 100)}%` : 'Reading and indexing…'}</span>
      <button type="button" class="push-right" onClick={onCancel}>
        Cancel upload
      </button>
      {isSending ? <progress key="sending" aria-label="Sending" value={sent} /> : <progress aria-label="Indexing" />}
    </div>
  );
}

function Summary({ summary, milliseconds }: { summary: LoadSummary; milliseconds: number }) {
  const { read, added, removed, skipped, warnings } = summary;
  return (
    <>
      <Notice tone="success">
        Loaded {counted(read, 'statement')} in {formatDuration(milliseconds)}: {formatCount(added)} new
        {removed !== undefined && `, ${formatCount(removed)} removed`}.
      </Notice>
      {skipped === 0 ? (
        <Warnings warnings={warnings} />
      ) : (
        <Notice tone="warning">
          Skipped {counted(skipped, 'bad line')}.
          <ul class="upload-status-skipped" tabIndex={0} aria-label="Warnings">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </Notice>
      )}
    </>
  );
}

function Failure({ error, files }: { error: unknown; files: readonly File[] }) {
  const problem = error instanceof Problem ? error : undefined;
  const { value: excerpt } = useRequest(async () => {
    const { file: name, line, column } = problem?.details ?? {};
    const file = files.find((candidate) => candidate.name === name);
    return file && line ? lineExcerpt(file, line, column) : undefined;
  }, [error]);
  // Without the server's own refusal, the commit may have happened.
  const wasRefused = problem !== undefined && problem.status >= 400 && problem.status < 500;
  return (
    <Notice tone="error">
      <strong>{wasRefused ? 'Nothing was loaded.' : 'The upload failed.'}</strong>
      <p>{messageOf(error)}</p>
      {excerpt && (
        <pre class="upload-status-line">
          {excerpt.before}
          <mark>{excerpt.at}</mark>
          {excerpt.after}
        </pre>
      )}
    </Notice>
  );
}
