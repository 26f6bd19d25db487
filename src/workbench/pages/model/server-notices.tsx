/** What has happened on the server that the author should know before applying. */
import { CodeEditor } from '../../components/editor/code-editor.js';
import { Notice } from '../../components/notice.js';
import { discardDraft, isOvertaken, keepDraft } from './draft.js';
import { status } from './server-state.js';

export function ServerNotices({ textInForce }: { textInForce: string }) {
  const file = status.value?.model;
  return (
    <>
      {file?.error !== undefined && (
        <Notice tone="warning">
          The last save of <code>{file.file}</code> is not in force: {file.error}
        </Notice>
      )}
      {isOvertaken.value && (
        <Notice tone="warning">
          <div class="stack model-page-overtaken">
            <p>The model on the server has changed since you began this draft. Applying it would undo that change.</p>
            <details>
              <summary>The server's model</summary>
              <CodeEditor label="The server's model" language="turtle" text={textInForce} />
            </details>
            <div class="toolbar">
              <button type="button" onClick={keepDraft}>
                Keep my draft
              </button>
              <button type="button" onClick={discardDraft}>
                Take the server's model
              </button>
            </div>
          </div>
        </Notice>
      )}
    </>
  );
}
