import { KeyRound, LockKeyhole, LogOut } from 'lucide-preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { request, token } from '../api/request.js';
import { refreshFacts, rights } from '../api/store-facts.js';
import { Dialog } from '../components/dialog.js';
import { IconButton } from '../components/icon-button.js';
import { ErrorNotice } from '../components/notice.js';
import { useAction } from '../components/use-action.js';
import './account.css';

const ROLE_NAMES = { read: 'reader', write: 'writer', admin: 'admin' };
/** The browser refuses to send any other. */
const FITS_IN_HEADER = /^[ -~\u00a0-\u00ff]+$/;

/** A wrong token must not take the place of a good one, so it is tried first. */
async function signIn(given: string): Promise<void> {
  if (!FITS_IN_HEADER.test(given)) throw new Error('the token is wrong');
  await request('access', { headers: { Authorization: `Bearer ${given}` } });
  token.value = given;
  await refreshFacts();
}

/** A new page, so that nothing stays of what the token has shown. */
function signOut(): void {
  token.value = '';
  location.reload();
}

export function Account() {
  if (!rights.value?.takesTokens) return null;
  const { name, role, may } = rights.value;
  if (!role && !token.value) return may.read ? <SignInButton /> : null;
  return (
    <div class="account">
      {name && (
        <span class="account-name" title={name}>
          {name}
        </span>
      )}
      {role && <span class="account-role">{ROLE_NAMES[role]}</span>}
      <IconButton label="Sign out" Icon={LogOut} onClick={signOut} />
    </div>
  );
}

function SignInButton() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" class="quiet" onClick={() => setOpen(true)}>
        <KeyRound />
        Sign in
      </button>
      {isOpen && (
        <Dialog title="Sign in" onClose={() => setOpen(false)}>
          <SignInForm />
        </Dialog>
      )}
    </>
  );
}

function SignInForm() {
  const [given, setGiven] = useState('');
  const { run, isRunning, error } = useAction();
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const submit = (event: Event) => {
    event.preventDefault();
    run(() => signIn(given.trim()));
  };
  return (
    <form class="stack" onSubmit={submit}>
      <label class="account-field">
        Token
        <input
          ref={field}
          type="password"
          autocomplete="current-password"
          required
          value={given}
          onInput={(event) => setGiven(event.currentTarget.value)}
        />
      </label>
      <ErrorNotice error={error} />
      <button type="submit" class="primary" disabled={isRunning}>
        Sign in
      </button>
      <p class="muted">Whoever runs this server gives out the tokens. Yours is kept until you close this tab.</p>
    </form>
  );
}

export function SignInPage() {
  return (
    <section class="card account-page">
      <LockKeyhole />
      <h1>This store is private</h1>
      {rights.value?.takesTokens ? (
        <SignInForm />
      ) : (
        <p>
          It answers only on the machine where it runs. To open it to others, start the server with <code>--token</code>{' '}
          or <code>--read-token</code>.
        </p>
      )}
    </section>
  );
}
