/** The settings of one request to qEndpoint, which come in headers and in a query's first comments. */
import type { Request } from 'express';
import type { QueryRequest } from '../../host/endpoint.js';
import { HttpError } from '../http/problems.js';
import { acceptedLanguages } from '../http/user-languages.js';

const SETTING = /^\s*(get_plan|user_locales)\s*(?::(.*))?$/;
/** Settings are looked for in this much of a text. */
const HEAD_LENGTH = 4096;

/** `no_optimizer` and unknown settings are passed over: no plan changes an answer. */
export function queryConfig(request: Request, text: string): Pick<QueryRequest, 'withPlan' | 'languages'> {
  const comments = [...text.slice(0, HEAD_LENGTH).matchAll(/\s*#([^\r\n]*)/gy)].map(([, comment]) => comment);
  const settings = new Map<string, string>();
  for (const item of [...(request.get('QueryConfig') ?? '').split(';'), ...comments]) {
    const [, key, value = ''] = SETTING.exec(item) ?? [];
    if (key) settings.set(key, value.trim());
  }
  const withPlan = (settings.get('get_plan') ?? 'false') !== 'false';
  return { withPlan, languages: acceptedLanguages(settings.get('user_locales')) };
}

/** From seconds. A negative number, like none, stands for the model's limit. */
export function timeoutOf(seconds: string | undefined): number | undefined {
  if (!seconds) return undefined;
  if (!/^-?\d+(\.\d+)?$/.test(seconds)) throw new HttpError(400, '"timeout" must be a number of seconds');
  return Number(seconds) < 0 ? undefined : Number(seconds) * 1000;
}
