/** `trimaran/express`: the routes of `trimaran serve`, for an app of your own. */
export {
  type Authenticate,
  type RouterOptions,
  trimaranRouter,
  type TrimaranRouter,
} from './server/trimaran-router.js';
export type { Log, LogEntry } from './server/monitoring/log.js';
export type { Credential, Role } from './server/access/tokens.js';
export type { ExampleQuery } from './server/repository-router.js';
