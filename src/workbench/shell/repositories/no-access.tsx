import { useEffect } from 'preact/hooks';
import { repositories } from '../../api/repositories.js';
import { token } from '../../api/request.js';
import { rights } from '../../api/store-facts.js';
import { currentRepository, DEFAULT_NAME, workbenchOf } from '../../api/whereabouts.js';
import { Notice } from '../../components/notice.js';
import { SignInPage } from '../account.js';

/** For one who may not read this repository. From the server's front door, a token leads to what it opens. */
export function NoAccess() {
  const readable = repositories.value;
  const own = readable?.find(({ name }) => name === rights.value?.name);
  const other = (own ?? readable?.find(({ name }) => name !== currentRepository))?.name;
  const destination = currentRepository === DEFAULT_NAME ? other : undefined;
  useEffect(() => {
    if (destination !== undefined) location.replace(workbenchOf(destination) + location.hash);
  }, [destination]);

  if (!token.value) return <SignInPage />;
  if (!readable || destination !== undefined) return null;
  return (
    <Notice tone="warning">
      Your token opens no repository named {currentRepository}.{' '}
      {other !== undefined && <a href={workbenchOf(other)}>Go to {other}</a>}
    </Notice>
  );
}
