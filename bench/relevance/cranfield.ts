/** Mean nDCG@10 on the Cranfield collection. Exits with 1 if a figure falls short of Lucene's. */
import { readFileSync } from 'node:fs';
import { publicData, unzippedData } from '../data/public-data.js';
import { openSearchable, search } from './searchable.js';

const DEPTH = 10;
const RUNS = [
  { analyzer: 'standard', lucene: 0.3524, isGoodEnough: (ours, lucene) => Math.abs(ours - lucene) <= 0.005 },
  { analyzer: 'en', lucene: 0.3674, isGoodEnough: (ours, lucene) => ours > lucene },
];

function readTable(name) {
  const lines = readFileSync(publicData('relevance', name), 'utf8').trimEnd().split('\n');
  return lines.map((line) => line.split('\t'));
}

function discountedGain(gains) {
  return gains.slice(0, DEPTH).reduce((sum, gain, place) => sum + gain / Math.log2(place + 2), 0);
}

async function meanNdcg(analyzer) {
  const [queries, judgements] = [readTable('queries.tsv'), readTable('qrels.tsv')];
  const repository = await openSearchable(unzippedData('relevance', 'docs.nt.gz'), analyzer);
  let total = 0;
  for (const [number, text] of queries) {
    const judged = judgements.filter(([query]) => query === number);
    const gains = new Map(judged.map(([, document, gain]) => [`http://example.org/doc/${document}`, Number(gain)]));
    const found = await search(repository, text, { syntax: 'plain', limit: DEPTH });
    const ideal = [...gains.values()].sort((left, right) => right - left);
    total += discountedGain(found.map((document) => gains.get(document) ?? 0)) / discountedGain(ideal);
  }
  await repository.close();
  return total / queries.length;
}

for (const { analyzer, lucene, isGoodEnough } of RUNS) {
  const ours = await meanNdcg(analyzer);
  console.log(`${analyzer}: nDCG@${DEPTH} ${ours.toFixed(4)}, Lucene ${lucene}`);
  if (!isGoodEnough(ours, lucene)) process.exitCode = 1;
}
