/**
 * The four classes of prom-client that we use. Its main module also loads OpenTelemetry, and takes ten times as long.
 * These paths are not public, so package.json names an exact version.
 */
import { createRequire } from 'node:module';
import type * as client from 'prom-client';

const require = createRequire(import.meta.url);

export const Counter = require('prom-client/lib/counter') as typeof client.Counter;
export const Gauge = require('prom-client/lib/gauge') as typeof client.Gauge;
export const Histogram = require('prom-client/lib/histogram') as typeof client.Histogram;
export const Registry = require('prom-client/lib/registry') as typeof client.Registry;

export type Counter = client.Counter;
export type Gauge = client.Gauge;
