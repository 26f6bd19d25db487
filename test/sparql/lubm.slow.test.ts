import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openRepository } from '../support/repository.js';

const folder = process.env.TRIMARAN_DATA;

describe.skipIf(!folder)('the LUBM queries', () => {
  test.each(['lubm1.nt.gz', 'lubm1-inferred.nt.gz'])('give the reference counts on %s', async (name) => {
    const read = (file) => readFileSync(join(folder, 'real', file));
    const queries = JSON.parse(gunzipSync(read('lubm-queries.json.gz')).toString());
    const repository = await openRepository();
    await repository.load({ content: read(name), name });

    const counts = [];
    for (const { query } of queries) counts.push((await (await repository.query(query)).toArray()).length);
    expect(counts).toHaveLength(14);
    expect(counts).toEqual(queries.map(({ count }) => count[name]));
  });
});
