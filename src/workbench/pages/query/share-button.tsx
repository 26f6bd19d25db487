import { Check, Link } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../../components/dialog.js';
import { linkTo } from '../../shell/route.js';

export function ShareButton({ text }: { text: string }) {
  const [link, setLink] = useState<string>();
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
      {link !== undefined && (
        <Dialog title="Copy this link" onClose={() => setLink(undefined)}>
          <input
            readOnly
            aria-label="Link"
            value={link}
            onFocus={({ currentTarget }) => requestAnimationFrame(() => currentTarget.select())}
          />
        </Dialog>
      )}
    </>
  );
}
