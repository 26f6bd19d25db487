/** The pages of the manual, read as GitHub reads them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import GithubSlugger from 'github-slugger';
import { marked } from 'marked';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

const topics = readdirSync(join(PROJECT, 'docs')).filter((name) => name.endsWith('.md'));
const files = ['README.md', 'CONTRIBUTING.md', 'examples/README.md', ...topics.map((name) => `docs/${name}`)];

export const PAGES = files.map(readPage);

function readPage(file) {
  const tokens = [];
  marked.walkTokens(marked.lexer(readFileSync(join(PROJECT, file), 'utf8')), (token) => void tokens.push(token));
  const ofType = (...types) => tokens.filter(({ type }) => types.includes(type));
  const slugger = new GithubSlugger();
  return {
    file,
    blocks: ofType('code').map(({ lang, text }) => ({ language: lang ?? '', text })),
    codeSpans: ofType('codespan').map(({ text }) => text),
    links: ofType('link', 'image').map(({ href }) => href),
    anchors: ofType('heading').map(({ text }) => slugger.slug(text)),
  };
}
