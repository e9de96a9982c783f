// Writes docs/api.md from the package's declarations, and each example into its guide. `--check` only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { checker, codeOf, entries } from './declarations.js';

const unlinked = (text) => text.replace(/\{@link (.*?) ?\}/g, '`$1`');
const fenced = (code) => `\`\`\`ts\n${code}\n\`\`\``;

function sectionOf(symbol) {
  const examples = symbol.getJsDocTags(checker).filter(({ name }) => name === 'example');
  return [
    `### ${symbol.name}`,
    unlinked(ts.displayPartsToString(symbol.getDocumentationComment(checker))),
    fenced(unlinked(codeOf(symbol.declarations[0]))),
    ...examples.map(({ text }) => fenced(ts.displayPartsToString(text))),
  ].join('\n\n');
}

const linksTo = (symbols) => symbols.map(({ name }) => `[\`${name}\`](#${name.toLowerCase()})`).join(', ');
const parts = ['# API reference', '`npm run docs` makes this page from the source. All indices count from 0.'];
for (const { name, symbols } of entries) {
  const values = symbols.filter(({ flags }) => flags & ts.SymbolFlags.Value);
  const types = symbols.filter((symbol) => !values.includes(symbol));
  parts.push(`## \`${name}\``, linksTo(values), ...[...values, ...types].map(sectionOf));
}

const pages = { 'docs/api.md': parts.join('\n\n') };
for (const name of ['three', 'webgpu', 'node']) {
  const [guide, example] = [`docs/guides/${name}.md`, `demos/examples/${name}.js`].map((path) =>
    readFileSync(path, 'utf8'),
  );
  pages[`docs/guides/${name}.md`] = guide.replace(/```js\n[^]*?```/, () => `\`\`\`js\n${example}\`\`\``);
}
for (const [filepath, text] of Object.entries(pages)) {
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  if (!process.argv.includes('--check')) writeFileSync(filepath, formatted);
  else if (formatted !== readFileSync(filepath, 'utf8'))
    throw new Error(`${filepath} is out of date: run "npm run docs"`);
}
