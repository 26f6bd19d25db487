/** What QLever's clients send besides the protocol. Only a request that uses any of it gets QLever's errors and totals. */
import type { Response } from 'express';
import { QLEVER_JSON_TYPE } from '../../formats/results/write-qlever-json.js';
import { prefersQleverJson } from '../../host/answers/choose-format.js';
import type { Endpoint, QueryRequest } from '../../host/endpoint.js';
import type { Access } from '../access/access.js';
import { TOKEN_PARAMETER } from '../access/callers.js';
import { disconnectSignal } from '../http/cancellation.js';
import type { Parameters } from '../http/parameters.js';
import { answerErrorsIn, HttpError } from '../http/problems.js';
import { qleverErrors } from './qlever-errors.js';
import { EMPTY_CACHE, qleverSettings, qleverStats } from './qlever-stats.js';

const OWN_PARAMETERS = ['cmd', 'send', 'action', TOKEN_PARAMETER];

const TYPES_BY_ACTION = new Map([
  ['csv_export', 'text/csv'],
  ['tsv_export', 'text/tab-separated-values'],
  ['sparql_json_export', 'application/sparql-results+json'],
  ['qlever_json_export', QLEVER_JSON_TYPE],
  ['turtle_export', 'text/turtle'],
]);

export interface QleverOptions {
  /** What `cmd=stats` calls the store, in place of the names of its files. */
  readonly name?: string;
}

export class QleverExtras {
  constructor(
    private readonly endpoint: Endpoint,
    private readonly access: Access,
    private readonly options: QleverOptions,
  ) {}

  /** Tells whether the request is one of QLever's, and if so, sets the form of its errors. */
  recognize(response: Response, parameters: Parameters, text = ''): boolean {
    const request = response.req;
    const hasOwnParameter = parameters.names().some((name) => OWN_PARAMETERS.includes(name));
    if (!hasOwnParameter && !prefersQleverJson(request.headers.accept)) return false;
    answerErrorsIn(response, qleverErrors(text));
    return true;
  }

  /** Nothing if there is no `cmd`. */
  async runCommand(response: Response, parameters: Parameters): Promise<object | undefined> {
    const command = parameters.one('cmd');
    switch (command) {
      case undefined:
        return undefined;
      case 'stats':
        return qleverStats(this.endpoint, this.options.name, disconnectSignal(response));
      case 'cache-stats':
      case 'clear-cache':
        return EMPTY_CACHE;
      case 'clear-cache-complete':
        this.access.checkRole(response.req, 'write');
        return EMPTY_CACHE;
      case 'get-settings':
        return qleverSettings(await this.endpoint.settings());
      default:
        throw new HttpError(400, '"cmd" must be stats, get-settings, cache-stats, clear-cache or clear-cache-complete');
    }
  }
}

export function withQleverExtras(query: QueryRequest, parameters: Parameters): QueryRequest {
  return { ...query, accept: typeOfAction(parameters) ?? query.accept, qlever: { send: rowsToSend(parameters) } };
}

function typeOfAction(parameters: Parameters): string | undefined {
  const action = parameters.one('action');
  if (!action || TYPES_BY_ACTION.has(action)) return TYPES_BY_ACTION.get(action ?? '');
  throw new HttpError(400, `"action" must be one of ${[...TYPES_BY_ACTION.keys()].join(', ')}`);
}

function rowsToSend(parameters: Parameters): number | undefined {
  const send = parameters.one('send');
  if (!send) return undefined;
  if (/^\d+$/.test(send)) return Number(send);
  throw new HttpError(400, '"send" must be a whole number, 0 or more');
}
