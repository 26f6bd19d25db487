/** Each opener throws if its peer is not installed. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { inLuceneSyntax } from './glosses.js';
import { inProcess } from './in-process.js';

const JAR_DIRECTORY = process.env.LUCENE_JARS ?? '/usr/share/java';
const LUCENE_JAR = /^lucene-(core|queryparser|queries|sandbox)-8\.[\d.]+\.jar$/;

export async function openFts5(glosses) {
  const { default: Database } = await import('better-sqlite3');
  const database = new Database(':memory:');
  database.exec('CREATE VIRTUAL TABLE glosses USING fts5(text)');
  const insert = database.prepare('INSERT INTO glosses(rowid, text) VALUES (?, ?)');
  database.transaction(() => glosses.forEach((gloss, number) => insert.run(BigInt(number), gloss)))();
  database.exec("INSERT INTO glosses(glosses) VALUES ('optimize')");

  const select = (order) =>
    database.prepare(`SELECT rowid FROM glosses WHERE glosses MATCH ? ${order} LIMIT ?`).pluck();
  const [ranked, unranked] = [select('ORDER BY rank'), select('')];
  // Lucene and Trimaran give all the hits of a prefix one score, so FTS5 need not rank them either.
  const search = (wanted, limit) => (wanted.kind === 'prefix' ? unranked : ranked).all(inLuceneSyntax(wanted), limit);
  return inProcess('FTS5', { search, close: () => database.close() });
}

/** It keeps no frequencies or positions, so it neither ranks by BM25 nor finds phrases. */
export async function openFlexSearch(glosses) {
  const { Index } = await import('flexsearch');
  const encode = (text) => text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const [wholeWords, prefixes] = ['strict', 'forward'].map((tokenize) => new Index({ tokenize, encode }));
  glosses.forEach((gloss, number) => {
    wholeWords.add(number, gloss);
    prefixes.add(number, gloss);
  });
  const search = ({ kind, words }, limit) =>
    (kind === 'prefix' ? prefixes : wholeWords).search(words.join(' '), { limit, suggest: kind === 'OR' });
  return inProcess('FlexSearch', { search, lacks: ['phrase'] });
}

/** It runs in a process of its own, and times itself there. */
export async function openLucene(glosses) {
  const jars = readdirSync(JAR_DIRECTORY).filter((name) => LUCENE_JAR.test(name));
  if (jars.length === 0) throw new Error(`${JAR_DIRECTORY} has no jars of Lucene 8`);
  if (spawnSync('javac', ['-version']).status !== 0) throw new Error('there is no JDK');

  const directory = mkdtempSync(join(tmpdir(), 'trimaran-lucene-'));
  const file = join(directory, 'glosses.txt');
  writeFileSync(file, glosses.join('\n'));
  const classPath = jars.map((name) => join(JAR_DIRECTORY, name)).join(delimiter);
  const java = spawn('java', ['-cp', classPath, join(import.meta.dirname, 'Searcher.java'), file], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(java, 'close').then(() => rmSync(directory, { recursive: true }));
  const lines = createInterface({ input: java.stdout })[Symbol.asyncIterator]();
  const nextLine = async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error('Lucene has stopped');
    return value;
  };
  await nextLine();

  const run = async (searches, limit) => {
    java.stdin.write(`${[limit, ...searches.map(inLuceneSyntax)].join('\t')}\n`);
    const [nanoseconds, ...lists] = (await nextLine()).split('\t');
    return { milliseconds: nanoseconds / 1e6, hits: lists.map((list) => (list.match(/\d+/g) ?? []).map(Number)) };
  };
  const close = () => {
    java.stdin.end();
    return ended;
  };
  return { name: 'Lucene', run, close };
}
