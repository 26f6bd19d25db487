import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { messageOf } from '../api/problem.js';
import './notice.css';

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };

export function Notice({ tone = 'info', children }: { tone?: keyof typeof ICONS; children: ComponentChildren }) {
  const Icon = ICONS[tone];
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon />
      <div>{children}</div>
    </div>
  );
}

export function ErrorNotice({ error }: { error: unknown }) {
  return error === undefined ? null : <Notice tone="error">{asSentence(messageOf(error))}</Notice>;
}

export function Warnings({ warnings = [] }: { warnings?: readonly string[] }) {
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {asSentence(warning)}
        </Notice>
      ))}
    </>
  );
}

/** The server's messages start in lower case. A name such as `skos:label` or `data.ttl` must stay so. */
function asSentence(message: string): string {
  return message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
}
