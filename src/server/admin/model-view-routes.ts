/** A model's graph, and a triple's route through it. GET looks at the model in force, POST at the one in its body. */
import { type Request, type RequestHandler, type Response, Router } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { modelTerms } from '../../model/view/model-terms.js';
import type { ModelChoice } from '../../repository/live-model/model-tools.js';
import { registerPlugins } from '../../repository/plugins/register-plugins.js';
import { Parameters } from '../http/parameters.js';
import { allowOnly } from '../http/problems.js';
import { readText } from '../bodies/request-body.js';
import { disconnectSignal } from '../http/responses.js';

type View = (choice: ModelChoice, request: Request, response: Response) => Promise<object>;

export function modelViewRoutes(endpoint: Endpoint): Router {
  const views: Record<string, View> = {
    graph: (choice) => endpoint.modelGraph(choice),
    trace(choice, request, response) {
      const parameters = new Parameters(request);
      const triple = parameters.one('triple') ?? '';
      const trace = { ...choice, triple, types: parameters.all('type'), graph: parameters.one('graph') };
      return endpoint.modelTrace(trace, disconnectSignal(response));
    },
  };
  const router = Router();
  for (const [name, view] of Object.entries(views)) {
    const send: RequestHandler = async (request, response) => {
      const model = request.method === 'POST' ? { text: await readText(request, 'modelBytes') } : undefined;
      response.json(await view({ model }, request, response));
    };
    router
      .route(`/model/${name}`)
      .get(send)
      .post(send)
      .all(allowOnly('GET', 'HEAD', 'POST'));
  }
  router
    .route('/model/terms')
    .get((_request, response) => void response.json(modelTerms(registerPlugins().kinds)))
    .all(allowOnly('GET', 'HEAD'));
  return router;
}
