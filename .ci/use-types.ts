// Compiled where the package has been installed, as part of a user's strict project.
import express from 'express';
import { namedNode, Repository } from 'trimaran';
import { openInWorker } from 'trimaran/browser';
import { trimaranRouter } from 'trimaran/express';
import { literal, type Plugin } from 'trimaran/plugin';

const plugin: Plugin = { name: 'shout', functions: { 'urn:shout': ({ value }) => literal(value.toUpperCase()) } };
const repository = await Repository.open({ plugins: [plugin] });
for await (const quad of repository.match(namedNode('urn:pear'))) console.log(quad.object.value);
express().use(trimaranRouter(repository, { authenticate: () => 'read' }));

// If a type had decayed to `any`, these would compile.
// @ts-expect-error A location is a string.
await Repository.open({ location: 1 });
// @ts-expect-error A location is a string.
await openInWorker({ location: 1 });
// @ts-expect-error There is no such role.
trimaranRouter(repository, { authenticate: () => 'owner' });
// @ts-expect-error A literal's value is a string.
literal(1);
