/** Searches STW and the UNESCO Thesaurus for all their own labels. Exits with 1 if a search fails. */
import { unzippedData } from '../data/public-data.js';
import { openSearchable } from './searchable.js';
import { tryThesaurus } from './thesaurus-trials.js';

const stride = Number(process.argv[2] ?? 1);

for (const file of ['stw.ttl.gz', 'unesco-thesaurus.ttl.gz']) {
  const repository = await openSearchable(unzippedData('real', file), 'auto');
  for (const [name, { tried, failed }] of Object.entries(await tryThesaurus(repository, stride))) {
    if (tried > 0) console.log(`${file}: ${name}: ${tried - failed.length} of ${tried}`, ...failed.slice(0, 10));
    if (failed.length > 0) process.exitCode = 1;
  }
  await repository.close();
}
