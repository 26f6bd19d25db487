/** Whatever the manual names exists: pages, headings, files, commands, flags, scripts, variables and terms. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { parseSparql } from '../../src/sparql/parse-sparql.js';
import { isListed } from './not-run.js';
import { PAGES, PROJECT } from './pages.js';

const FOLDERS = ['src', 'test', 'bench', 'scripts', 'examples', 'models', 'docs', '.ci'];

const projectFiles = FOLDERS.flatMap(filesIn);
const read = (file) => readFileSync(join(PROJECT, file), 'utf8');
const isCode = (file) => /\.(tsx?|js|yaml|service)$/.test(file) && !file.startsWith('test/docs/');
const code = projectFiles.filter(isCode).map(read).join('\n');
const program = await createProgram();

function filesIn(folder) {
  return readdirSync(join(PROJECT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.name === 'node_modules') return [];
    return entry.isDirectory() ? filesIn(path) : [path];
  });
}

/** Gives "page: item" for each item that a page has and that is not right. */
function faults(itemsOf, isRight) {
  const items = PAGES.flatMap((page) => itemsOf(page).map((item) => ({ page, item })));
  expect(items).not.toEqual([]);
  return items.filter(({ page, item }) => !isRight(item, page)).map(({ page, item }) => `${page.file}: ${item}`);
}

const codeIn = (page) => [...page.codeSpans, ...page.blocks.map(({ text }) => text)];
const matchesIn = (texts, pattern) => texts.flatMap((text) => text.match(pattern) ?? []);
const listedBlocks = (page) => page.blocks.filter((block) => isListed(page, block));
const localLinks = (page) => page.links.filter((link) => !/^https?:/.test(link));

function targetOf(link, page) {
  const [path, anchor] = link.split('#');
  return { file: path ? posix.join(posix.dirname(page.file), path) : page.file, anchor };
}

test('every link leads to a file, and to a heading if it names one', () => {
  const isRight = (link, page) => {
    const { file, anchor } = targetOf(link, page);
    if (anchor === undefined) return existsSync(join(PROJECT, file));
    return PAGES.some((other) => other.file === file && other.anchors.includes(anchor));
  };
  expect(faults(localLinks, isRight)).toEqual([]);
});

test('the README links to every page', () => {
  const [readme, ...others] = PAGES;
  const linked = localLinks(readme).map((link) => targetOf(link, readme).file);
  expect(others.map(({ file }) => file).filter((file) => !linked.includes(file))).toEqual([]);
});

test('every page that the code names exists', () => {
  const named = matchesIn([code, read('Dockerfile')], /\bdocs\/[\w-]+\.md/g);
  expect(named.filter((file) => !projectFiles.includes(file))).toEqual([]);
});

test('every source file and folder that a page names exists', () => {
  const inProject = new RegExp(`(?<![\\w./-])(?:${FOLDERS.join('|')})/(?!\\.cache)[\\w./-]*`, 'g');
  const isAboutSource = (page) => /architecture|CONTRIBUTING/.test(page.file);
  const shortPaths = (page) => page.codeSpans.filter((span) => /^[\w-][\w./-]*(\/|\.tsx?)$/.test(span));
  const pathsIn = (page) => [...matchesIn(page.codeSpans, inProject), ...(isAboutSource(page) ? shortPaths(page) : [])];
  const exists = (path) => projectFiles.some((file) => `/${file}/`.includes(posix.join('/', path, '/')));
  expect(faults(pathsIn, exists)).toEqual([]);
});

test('the architecture has every folder of src/', () => {
  const { codeSpans } = PAGES.find(({ file }) => file === 'docs/architecture.md');
  const folders = new Set(matchesIn(projectFiles, /(?<=^src\/)[\w-]+\//g));
  expect([...folders].filter((folder) => !codeSpans.includes(folder))).toEqual([]);
});

function withSubcommands(command) {
  return [command, ...command.commands.flatMap(withSubcommands)];
}

const flagsOf = (command) => command.options.map(({ long }) => long);

test('the calls of trimaran that are not run have only commands and flags that it takes', () => {
  const CALL = /(?<=^|\| |\d |" )trimaran [a-z][^#\n]*/gm;
  const callsIn = (page) => matchesIn([...page.codeSpans, ...listedBlocks(page).map(({ text }) => text)], CALL);
  const isRight = (call) => {
    const words = call.split(/\s+/).slice(1);
    let command = program;
    while (command?.commands.length > 0 && words.length > 0) {
      const word = words.shift();
      command = command.commands.find((candidate) => candidate.name() === word);
    }
    return command && words.every((word) => !word.startsWith('--') || flagsOf(command).includes(word));
  };
  expect(faults(callsIn, isRight)).toEqual([]);
});

test('the manual names every command and flag, and no flag that does not exist', () => {
  const flags = new Set(withSubcommands(program).flatMap(flagsOf));
  const ownSpans = (page) => page.codeSpans.filter((span) => !/^(npm|npx|node|--) /.test(span));
  const flagsIn = (page) => matchesIn(ownSpans(page), /(?<![\w-])--[a-z][a-z-]+/g);
  const isRight = (flag, page) => flags.has(flag) || flag === '--help' || page.file === 'docs/performance.md';
  expect(faults(flagsIn, isRight)).toEqual([]);

  const named = matchesIn(PAGES.flatMap(codeIn), /--[a-z-]+/g);
  expect([...flags].filter((flag) => !named.includes(flag))).toEqual([]);
  const { codeSpans } = PAGES.find(({ file }) => file === 'docs/commands.md');
  expect(program.commands.map((command) => command.name()).filter((name) => !codeSpans.includes(name))).toEqual([]);
});

test('every npm script that a page names exists', () => {
  const { scripts } = JSON.parse(read('package.json'));
  const scriptsIn = (page) => matchesIn(codeIn(page), /(?<=npm run )[\w:]+/g);
  expect(faults(scriptsIn, (name) => name in scripts)).toEqual([]);
});

test('every variable, metric and term of the model that a page names is in the code', () => {
  const words = new Set(code.match(/\w+/g));
  const namesIn = (page) => matchesIn(page.codeSpans, /\bTRIMARAN_\w+|\btrimaran_[a-z]\w+|(?<=mdlc:)\w+/g);
  expect(faults(namesIn, (name) => words.has(name))).toEqual([]);
});

test('the queries that are not run can be parsed', () => {
  const queries = PAGES.flatMap(listedBlocks).filter(({ language }) => language === 'sparql');
  expect(queries).not.toEqual([]);
  for (const { text } of queries) parseSparql(text, { prefixes: { '': 'http://example.org/atlas/' } });
});
