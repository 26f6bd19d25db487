import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: 'var(--code-keyword)' },
  { tag: [tags.special(tags.variableName), tags.local(tags.variableName)], color: 'var(--code-variable)' },
  { tag: tags.string, color: 'var(--code-string)' },
  { tag: [tags.atom, tags.number], color: 'var(--code-iri)' },
  { tag: tags.meta, color: 'var(--code-keyword)' },
  { tag: tags.comment, color: 'var(--text-muted)', fontStyle: 'italic' },
]);

const floating = { backgroundColor: 'var(--surface)', color: 'var(--text)' };

const theme = EditorView.theme({
  '&': { height: '100%', color: 'var(--text)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '13px / 1.55 var(--font-code)' },
  '.cm-content': { padding: '0.6rem 0', caretColor: 'var(--text)' },
  '.cm-gutters': { backgroundColor: 'var(--surface)', color: 'var(--text-muted)', border: 'none' },
  '.cm-panels': floating,
  '.cm-tooltip': {
    ...floating,
    border: '1px solid var(--border)',
    borderRadius: 'var(--radius)',
    boxShadow: 'var(--shadow)',
  },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { backgroundColor: 'var(--accent)', color: 'var(--on-accent)' },
});

/** CodeMirror writes a style sheet, which the page's security policy admits only with this. */
const nonce = document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? '';

export const editorLook = [theme, syntaxHighlighting(highlighting), EditorView.cspNonce.of(nonce)];
