import { expect, test } from 'vitest';
import { analyzerNamed, analyzerOfLuceneClass } from '../../../../src/search/text/analysis/analyzers.js';
import { openRepository, update } from '../../../support/repository.js';
import { linesOf, textModel } from '../helpers.js';

function open(analyzer, data, properties = '') {
  return openRepository({ model: textModel(`mdlc:analyzer "${analyzer}" ; ${properties}`), data });
}

function find(repository, text) {
  return linesOf(repository, `SELECT ?s { ?s search:matches [ search:query ${JSON.stringify(text)} ] }`);
}

/** A literal, texts that find it, and texts that do not. */
const cases = [
  ['standard', '"Crème"', ['crème'], ['creme', '/.*=.*/', '[* TO a]']],
  ['folding', '"Crème Straße Łódź Œuvre ＡＢＣ"', ['creme', 'STRASSE', 'lodz', 'oeuvre', 'abc', 'crè*'], ['cremes']],
  ['folding', '"Cre\u0300me"', ['crème', 'creme'], ['cre']],
  ['folding', '"がっこう"', ['が', 'か\u3099'], ['か']],
  ['keyword', '"AB-12 x"', ['"AB-12 x"', 'AB\\-1*'], ['AB', '"ab-12 x"']],
  ['keyword', `"${'long '.repeat(2000)}"`, [`"${'long '.repeat(2000)}"`], ['long']],
  ['whitespace', '"C++ and C#"', ['C#', 'C\\+\\+'], ['C', 'c#']],
  ['simple', '"R2D2"', ['r', 'd'], ['2']],
  ['phonetic', '"Margarita Daiquiri 1100"', ['margerita', 'dakiri', 'marga*', '1100'], ['mojito', '10']],
  ['phonetic', '"Москва"', ['москва'], ['киев']],
  ['en', `"The fox's education"`, ['foxes', 'educated', 'educa*', 'educat?on', 'educatoin~1'], ['educ~1 -educated']],
  ['en', '"running dogs"', ['"run dog"', '"dog run"~2'], ['"dog run"', '/run/', '/.*:run/', 'dogs -runs']],
  ['en', '"the dog"', ['the', 'the of', '+the cat'], ['the cat', 'the cat*']],
  ['en', '"history of art"', ['"history of art"'], ['"history in art"']],
  ['de', '"Recht"', ['Recht', 'Rechte', 'Recht Zeit'], []],
  ['de', '"Recht"', ['Recht OR Steuer', 'Steuer || Recht', '"Recht" Steuer', 'Recht^2 Steuer'], ['Recht Steuer']],
  ['auto', '"C"@en', ['Java OR C'], []],
  ['de', '"Lehrerinnen und Kinos"', ['Lehrerin', 'Kino'], []],
  ['de', '"Politische Ökonomie der Häfen"', ['Oekonomie', 'Haefen', '"politische Oekonomie"'], []],
  ['auto', '"Mueller"@de', ['Müller', 'Mueller'], []],
  ['de', '"Bauer Quelle"', ['Bauern', 'Quellen'], ['Baur', 'Qulle']],
  ['fr', '"Université"', ['universite', 'universites', 'universités', 'universite\u0301s'], []],
  ['auto', '"Universités"@fr', ['universite', 'Université'], []],
  ['auto', '"Universite\u0301s"@fr-CA', ['universite', 'université'], []],
  ['auto', `"château d'eau"@fr`, ['eau', 'l’eau', `"chateau d'eau"`, "d'ea*"], ["d'or"]],
  ['auto', '"Steuern"@de', ['Steuer'], []],
  ['auto', '"Zeit"@de', ['zeit'], []],
  ['auto', '"education"@en', ['educati*', 'educating'], []],
  ['auto', '"running"', ['running'], ['run']],
  ['auto', '"war"@en', ['war crimes'], []],
  ['auto', '"war"', ['war crimes'], []],
  ['auto', '"es war einmal"@de', ['war'], ['war crimes']],
  ['auto', '"北京大学图书馆"@zh', ['大学', '图书馆', '"北京大学"', '北京大*'], ['学生', '南京']],
  ['auto', '"東京タワーの夜景"@ja', ['東京', 'タワー', 'ﾀﾜｰ', '夜景'], ['京都']],
  ['auto', '"ภาษาไทยง่าย"@th', ['ภาษา', 'ไทย', 'ง่าย', 'ภาษาไ*'], ['อังกฤษ', 'ทาย']],
  ['auto', '"والمَكْتَبَات الإسلامية"@ar', ['مكتبة', 'المكتبات', 'الاسلاميه', 'الإســلامية'], ['مدرسة']],
];

test.each(cases)('%s: case %#', async (analyzer, literal, finding, missing) => {
  const repository = await open(analyzer, `:a :name ${literal} .`);
  for (const text of finding) expect(await find(repository, text), text).toEqual([':a']);
  for (const text of missing) expect(await find(repository, text), text).toEqual([]);
});

const INFLECTIONS = {
  ar: ['الكتاب', 'كتاب'],
  ca: ['ciutats', 'ciutat'],
  cs: ['knihy', 'kniha'],
  da: ['husene', 'hus'],
  de: ['Häuser', 'Haus'],
  en: ['libraries', 'library'],
  es: ['educaciones', 'educación'],
  eu: ['liburuak', 'liburu'],
  fi: ['taloissa', 'talo'],
  fr: ['chevaux', 'cheval'],
  ga: ['bhfuinneog', 'fuinneog'],
  hu: ['könyvek', 'könyv'],
  hy: ['քաղաքներ', 'քաղաք'],
  it: ['biblioteche', 'biblioteca'],
  nl: ['boeken', 'boek'],
  nb: ['husene', 'hus'],
  pt: ['livros', 'livro'],
  ro: ['copiilor', 'copii'],
  ru: ['книги', 'книга'],
  sl: ['knjigami', 'knjiga'],
  sv: ['bilarna', 'bil'],
  ta: ['புத்தகங்கள்', 'புத்தகம்'],
  tr: ['kitapları', 'kitap'],
};

test.each(Object.entries(INFLECTIONS))('stems %s, by name and by tag', async (tag, [inflected, base]) => {
  for (const analyzer of [tag, 'auto']) {
    expect(await find(await open(analyzer, `:a :name "${inflected}"@${tag} .`), base)).toEqual([':a']);
  }
});

test('the form that was asked for, and a stop word, decide between documents', async () => {
  const repository = await open('de', ':a :name "Steuern Amt" . :b :name "Steuer Amt" . :c :name "Steuer Recht" .');
  const best = (text) =>
    linesOf(repository, `SELECT ?s { ?s search:matches [ search:query "${text}" ; search:numDocs 1 ] }`);
  expect(await best('Steuer')).toEqual([':b']);
  expect(await best('Steuern')).toEqual([':a']);
  expect(await best('Recht Steuer')).toEqual([':c']);
});

test('a snippet marks the word as it is written', async () => {
  const repository = await open('auto', `:a :name "L'Université d'été"@fr .`);
  const text = 'SELECT ?snippet { ?s search:matches [ search:query "universites" ; search:snippet ?snippet ] }';
  expect(await linesOf(repository, text)).toEqual([`"L'<B>Université</B> d'été"`]);
});

test('stems leave with their literal', async () => {
  const repository = await open('auto', ':a :name "Häuser"@de . :b :name "Haus"@de .');
  await update(repository, 'DELETE DATA { :a :name "Häuser"@de }');
  expect(await find(repository, 'Häuser')).toEqual([':b']);
});

test('the FlexSearch engine folds inside words, and stems whole ones', async () => {
  const repository = await open('auto', ':a :name "Einfuhrzölle"@de .', 'mdlc:engine mdlc:flexSearchEngine');
  expect(await find(repository, 'zoll')).toEqual([':a']);
  expect(await find(repository, 'Einfuhrzolls')).toEqual([':a']);
});

test.each([
  ['standard.StandardAnalyzer', 'standard'],
  ['core.KeywordAnalyzer', 'keyword'],
  ['de.GermanAnalyzer', 'de'],
  ['br.BrazilianAnalyzer', 'pt-BR'],
  ['cn.smart.SmartChineseAnalyzer', 'zh'],
])("Lucene's %s is %s", (className, name) => {
  expect(analyzerOfLuceneClass(`org.apache.lucene.analysis.${className}`).name).toBe(analyzerNamed(name).name);
});

test('the analyzer parameter serves queries too, and another queryAnalyzer is a warning', async () => {
  const model = textModel('', {
    analyzer: 'org.apache.lucene.analysis.en.EnglishAnalyzer',
    queryAnalyzer: 'org.apache.lucene.analysis.standard.StandardAnalyzer',
  });
  const repository = await openRepository({ model, data: ':a :name "pear" .' });
  expect(await find(repository, 'pears')).toEqual([':a']);
  expect(JSON.stringify((await repository.model()).warnings)).toContain('has no effect');
});
