import { IncomingMessage, type ServerOptions, ServerResponse } from 'node:http';
import type { Express } from 'express';

interface MessageClasses {
  readonly classes: Pick<ServerOptions, 'IncomingMessage' | 'ServerResponse'>;
  readonly adoptBy: (app: Express) => Express;
}

/**
 * express gives each request and response another prototype, which makes V8 run all of Node's HTTP code on its slow
 * paths. A server that makes them from these classes leaves express nothing to change, once `adoptBy` has been called.
 */
export function messageClasses(): MessageClasses {
  class AppRequest extends IncomingMessage {}
  class AppResponse<Request extends IncomingMessage = IncomingMessage> extends ServerResponse<Request> {}
  return {
    classes: { IncomingMessage: AppRequest, ServerResponse: AppResponse },
    adoptBy: (app: Express): Express => {
      app.request = Object.setPrototypeOf(AppRequest.prototype, app.request) as Express['request'];
      app.response = Object.setPrototypeOf(AppResponse.prototype, app.response) as Express['response'];
      return app;
    },
  };
}
