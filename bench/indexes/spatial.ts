/** Times spatial queries with the index and without. Exits with 1 if the answers differ, or the gain is below tenfold. */
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Repository } from '../../dist/index.js';
import { publicData } from '../data/public-data.js';

const LEAST_GAIN = 10;
const PREFIXES = `PREFIX osi: <http://ontologies.geohive.ie/osi#> PREFIX sf: <http://www.opengis.net/ont/sf#>
  PREFIX fl: <http://example.org/flights/>`;

const TRIALS = [
  {
    name: 'which barony holds each ogham site',
    files: ['ogham-sites', 'ireland-baronies-2', 'ireland-baronies-3', 'ireland-baronies-4'],
    query: `SELECT ?site ?barony {
      ?site geo:hasGeometry [ a sf:Point ; geo:asWKT ?point ] .
      ?barony a osi:Barony ; geo:hasGeometry/geo:asWKT ?outline .
      FILTER(geof:sfWithin(?point, ?outline))
    }`,
  },
  {
    name: 'airports within 100 km of London',
    files: ['openflights'],
    query: `SELECT ?airport {
      ?airport a fl:Airport ; geo:asWKT ?point .
      FILTER(geof:distance(?point, "POINT(-0.1276 51.5072)"^^geo:wktLiteral, uom:metre) < 100000)
    }`,
  },
  {
    name: 'airports within 100 km of one in Ireland',
    files: ['openflights'],
    query: `SELECT ?airport ?other {
      ?airport fl:country "Ireland" ; geo:asWKT ?point .
      ?other a fl:Airport ; geo:asWKT ?otherPoint .
      FILTER(geof:distance(?point, ?otherPoint, uom:metre) < 100000)
    }`,
  },
];

async function open(nodeType, files) {
  const text = `@prefix mdlc: <http://the-qa-company.com/modelcompiler/> . mdlc:main mdlc:node [ mdlc:type ${nodeType} ] .`;
  const repository = await Repository.open({ model: { text } });
  for (const file of files) {
    const content = gunzipSync(readFileSync(publicData('real', `${file}.ttl.gz`))).toString();
    await repository.load({ content, syntax: 'turtle' });
  }
  return repository;
}

/** Unlike the clock, this does not count the time that other processes take. */
function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The median of the runs that fit into two seconds, after a first one that is not counted. */
async function measure(nodeType, { files, query }) {
  const repository = await open(nodeType, files);
  const run = async () => (await repository.query(`${PREFIXES} ${query}`)).toArray();
  const rows = (await run()).map((row) => [...row].map(([, term]) => term.value).join(' ')).sort();
  const times = [];
  for (const end = cpuMs() + 2000; cpuMs() < end;) {
    const start = cpuMs();
    await run();
    times.push(cpuMs() - start);
  }
  await repository.close();
  return { rows, ms: times.sort((left, right) => left - right)[times.length >> 1] };
}

for (const trial of TRIALS) {
  const indexed = await measure('mdlc:luceneNode', trial);
  const plain = await measure('mdlc:pathSearchNode', trial);
  const gain = plain.ms / indexed.ms;
  const isSame = indexed.rows.join('\n') === plain.rows.join('\n');
  const times = `${indexed.ms.toFixed(1)} ms with the index, ${plain.ms.toFixed(1)} ms without`;
  console.log(`${trial.name}: ${indexed.rows.length} rows, ${times}: ${gain.toFixed(1)} times as fast`);
  if (!isSame) console.log('  the answers differ');
  if (!isSame || gain < LEAST_GAIN) process.exitCode = 1;
}
