// Makes countries.ttl. Run `node examples/make-countries.js [OUTPUT]` after `npm install`.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { feature, neighbors } from 'topojson-client';
import { toWkt } from './to-wkt.js';

const LANGUAGES = ['en', 'de', 'fr', 'es', 'ru', 'ar', 'ja'];

/** The atlas gives these no ISO number. CLDR has a code, and so names, for Kosovo only. */
const WITHOUT_NUMBER = {
  Kosovo: { code: 'XK' },
  'N. Cyprus': { name: 'Northern Cyprus' },
  Somaliland: { name: 'Somaliland' },
};

const HEADER = `# The countries of the world. Made by make-countries.js: change that, not this file.
# Shapes and borders: Natural Earth 1:110m (public domain), from world-atlas (ISC, © 2013-2019 Michael Bostock).
# Names: Unicode CLDR ${process.versions.cldr} (Unicode License v3, © Unicode, Inc.).
@prefix : <http://example.org/atlas/> .
@prefix country: <http://example.org/atlas/country/> .
@prefix geo: <http://www.opengis.net/ont/geosparql#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
`;

function identify({ id, properties }) {
  // A locale's canonical form has the two-letter code in place of the number.
  const { code, name } = id ? { code: new Intl.Locale(`und-${id}`).region } : WITHOUT_NUMBER[properties.name];
  if (!code) return { iri: `country:${name.replaceAll(' ', '')}`, labels: [`"${name}"@en`] };
  const labels = LANGUAGES.map((language) => {
    const translated = new Intl.DisplayNames(language, { type: 'region', fallback: 'none' }).of(code);
    if (!translated) throw new Error(`this Node.js has no name for ${properties.name} in "${language}"`);
    return `${JSON.stringify(translated)}@${language}`;
  });
  return { iri: `country:${code}`, code, labels };
}

function describe({ iri, code, labels }, borders, shape) {
  const statements = [
    `${iri} a :Country`,
    code && `:code "${code}"`,
    `rdfs:label ${labels.join(', ')}`,
    borders.length > 0 && `:borders ${borders.join(', ')}`,
    `geo:asWKT "${toWkt(shape)}"^^geo:wktLiteral`,
  ];
  return `${statements.filter(Boolean).join(' ;\n  ')} .\n`;
}

const atlas = createRequire(import.meta.url)('world-atlas/countries-110m.json');
const { geometries } = atlas.objects.countries;
const countries = geometries.map(identify);
const descriptions = neighbors(geometries).map((adjacent, index) => {
  const borders = adjacent.filter((other) => other !== index).map((other) => countries[other].iri);
  return describe(countries[index], borders.sort(), feature(atlas, geometries[index]).geometry);
});

const output = process.argv[2] ?? new URL('countries.ttl', import.meta.url);
writeFileSync(output, [HEADER, ...descriptions.sort()].join('\n'));
