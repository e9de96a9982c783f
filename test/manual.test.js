import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const DOCS = new URL('../docs/', import.meta.url);
const pages = ['../README.md', ...readdirSync(DOCS, { recursive: true }).filter((name) => name.endsWith('.md'))];
const proseOf = (url) => readFileSync(url, 'utf8').replace(/^```[^]*?^```/gm, '');
const anchorsOf = (url) =>
  [...proseOf(url).matchAll(/^#+ (.*)/gm)].map(
    ([, title]) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  );
const linksOf = (page) =>
  [...proseOf(page).matchAll(/]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => new URL(link, page));

test('every link of the manual leads somewhere, and every page is linked', () => {
  const urls = pages.map((page) => new URL(page, DOCS));
  const links = urls.flatMap(linksOf);
  const broken = links.filter((link) => !existsSync(link) || (link.hash && !anchorsOf(link).includes(link.hash)));
  expect(broken.map(String)).toEqual([]);
  expect(links.map((link) => fileURLToPath(link))).toEqual(
    expect.arrayContaining(urls.slice(1).map((url) => fileURLToPath(url))),
  );
});
