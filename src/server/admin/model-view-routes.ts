/** A model's graph, and a triple's route through it. GET looks at the model in force, POST at the one in its body. */
import type { Request, RequestHandler } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { modelTerms } from '../../model/view/model-terms.js';
import type { ModelChoice } from '../../repository/live-model/model-tools.js';
import { readText } from '../bodies/request-body.js';
import { disconnectSignal } from '../http/cancellation.js';
import { Parameters } from '../http/parameters.js';
import type { Routes } from '../http/routes.js';

export function modelViewRoutes(endpoint: Endpoint): Routes {
  const sendGraph: RequestHandler = async (request, response) => {
    response.json(await endpoint.modelGraph(await modelChoiceOf(request)));
  };

  const sendTrace: RequestHandler = async (request, response) => {
    const choice = await modelChoiceOf(request);
    const parameters = new Parameters(request);
    const triple = parameters.one('triple') ?? '';
    const trace = { ...choice, triple, types: parameters.all('type'), graph: parameters.one('graph') };
    response.json(await endpoint.modelTrace(trace, disconnectSignal(response)));
  };

  return {
    '/admin/model/graph': { GET: sendGraph, POST: sendGraph },
    '/admin/model/trace': { GET: sendTrace, POST: sendTrace },
    '/admin/model/terms': { GET: sendTerms },
  };
}

const sendTerms: RequestHandler = async (_request, response) => {
  // Nothing else makes the server's main thread load the indexes' code.
  const { registerPlugins } = await import('../../repository/plugins/register-plugins.js');
  response.json(modelTerms(registerPlugins().kinds));
};

async function modelChoiceOf(request: Request): Promise<ModelChoice> {
  return { model: request.method === 'POST' ? { text: await readText(request, 'modelBytes') } : undefined };
}
