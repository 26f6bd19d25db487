import { Check, Link } from 'lucide-preact';
import { useRef, useState } from 'preact/hooks';
import { linkTo } from '../../shell/route.js';

export function ShareButton({ text }: { text: string }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [link, setLink] = useState('');
  const [copiedText, setCopiedText] = useState<string>();

  async function share(): Promise<void> {
    // Without the page's own parameters, which may hold a token.
    const address = location.origin + location.pathname + linkTo('query', { query: text });
    try {
      await navigator.clipboard.writeText(address);
      setCopiedText(text);
    } catch {
      // A page on plain HTTP has no clipboard.
      setLink(address);
      dialog.current?.showModal();
    }
  }

  const isCopied = copiedText === text;
  return (
    <>
      <button
        type="button"
        class="quiet"
        aria-live="polite"
        onClick={() => void share()}
        onBlur={() => setCopiedText(undefined)}
      >
        {isCopied ? <Check /> : <Link />}
        {isCopied ? 'Copied' : 'Copy link'}
      </button>
      <dialog ref={dialog} class="query-toolbar-link" aria-label="Link to this query">
        <div class="stack">
          <label>
            Copy this link
            <input
              readOnly
              value={link}
              onFocus={({ currentTarget }) => requestAnimationFrame(() => currentTarget.select())}
            />
          </label>
          <button type="button" class="push-right" onClick={() => dialog.current?.close()}>
            Done
          </button>
        </div>
      </dialog>
    </>
  );
}
