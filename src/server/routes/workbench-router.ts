/** The workbench's own files. They hold nothing of a store, so they are open even where reads are closed. */
import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import express, { type RequestHandler, Router } from 'express';
import { packagePath } from '../../host/own-package.js';
import { Parameters, SPARQL_PARAMETERS } from '../http/parameters.js';

const FOLDER = packagePath('dist', 'workbench');

export function workbenchRouter(): Router {
  return Router()
    .use(sendPage)
    .use('/workbench', express.static(FOLDER, { index: false, redirect: false }));
}

const sendPage: RequestHandler = async (request, response, next) => {
  if (request.path !== '/' || !['GET', 'HEAD'].includes(request.method)) return next();
  const parameters = new Parameters(request);
  if (SPARQL_PARAMETERS.some((name) => parameters.has(name))) return next();

  const nonce = randomBytes(16).toString('base64');
  const page = await readFile(join(FOLDER, 'index.html'), 'utf8');
  response.set({ 'Content-Security-Policy': securityPolicy(nonce), 'Cache-Control': 'no-store' });
  response.type('html').send(page.replace('NONCE', nonce));
};

function securityPolicy(nonce: string): string {
  const directives = [
    "default-src 'none'",
    `script-src 'self' 'nonce-${nonce}'`,
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:", // the editor's marks
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'", // so that no text can ever be set as HTML
  ];
  return directives.join('; ');
}
