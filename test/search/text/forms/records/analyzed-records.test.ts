import { describe, expect, test } from 'vitest';
import { openRepository, query } from '../../../../support/repository.js';
import { linesOf, textModel } from '../../helpers.js';

/** Each key of `found` is what `ql:contains-word` is given. */
const CASES = [
  {
    analyzer: 'en',
    data: ':a :note "She sails" . :b :note "The sailing e-mails" . :c :note "mail, e" .',
    found: { Sailed: ':a :b', 'the sail': ':b', 'saili*': ':b', 'sailed*': '', 'e-mail': ':b', '-': '', '-*': '' },
  },
  {
    analyzer: 'auto',
    data: `:de :note "Häuser"@de . :fr :note "L'eau des universités"@fr . :none :note "houses" . :en :note "houses"@en .`,
    found: { haus: ':de', universite: ':fr', "d'eau": ':fr', "l'e*": ':fr', house: ':en', houses: ':en :none' },
  },
  {
    analyzer: 'auto',
    data: ':zh :note "北京大学"@zh . :other :note "学大"@zh . :ja :note "東京タワー"@ja . :th :note "มหาวิทยาลัยไทย"@th .',
    found: { 大学: ':zh', '京大*': ':zh', 京都: '', タワー: ':ja', วิทยาลัย: ':th', วทยาลย: '', 'มหาว*': ':th' },
  },
  {
    analyzer: 'standard',
    data: ':a :note "北京大学 résumé" .',
    found: { 大学: ':a', 学大: '', resume: '', 'resu*': ':a' },
  },
  { analyzer: 'phonetic', data: ':a :note "Meyer" . :b :note "Schulz" .', found: { meier: ':a' } },
  { analyzer: 'whitespace', data: ':a :note "US trade" . :b :note "about us" .', found: { US: ':a', us: ':b' } },
];

describe.each(['builtinEngine', 'flexSearchEngine'])("QLever's forms on mdlc:%s", (engine) => {
  test.each(CASES)('follow the analyzer $analyzer in $data', async ({ analyzer, data, found }) => {
    const model = textModel(`mdlc:engine mdlc:${engine} ; mdlc:analyzer "${analyzer}"`);
    const repository = await openRepository({ model, data });
    for (const [terms, expected] of Object.entries(found)) {
      const text = `SELECT ?s { ?t ql:contains-word "${terms}" ; ql:contains-entity ?note . ?s :note ?note }`;
      expect((await linesOf(repository, text)).join(' '), terms).toBe(expected);
    }
  });
});

test.each([
  ['explicit', 'sailed', [1, 2]],
  ['tf-idf', 'sailed', [1, 2]],
  ['tf-idf', 'saili*', [2]],
  ['tf-idf', '大学', [4]],
  ['tf-idf', '大学*', [4]],
])('%s scores of %s count all that the term finds', async (scoring, term, expected) => {
  const repository = await openRepository({
    model: textModel(`mdlc:analyzer "en" ; mdlc:textScoring "${scoring}"`),
    data: ':a :note "sails sailing", "a sail", "大学的大学", "学大" .',
  });
  const result = await query(repository, `SELECT SCORE(?t) { ?t ql:contains-word "${term}" } ORDER BY SCORE(?t)`);
  expect((await result.toArray()).map((row) => Number(row.get('score_t').value))).toEqual(expected);
});
