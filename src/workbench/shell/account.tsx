import { rights } from '../api/store-facts.js';
import { Notice } from '../components/notice.js';

export function Account() {
  return <span class="muted">{rights.value?.name}</span>;
}

export function SignInPage() {
  return <Notice>This store is private.</Notice>;
}
