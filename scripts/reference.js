// Writes docs/api.md from the package's declarations, and each example into its guide. `--check` only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';

const ENTRIES = { patchloom: 'index', 'patchloom/three': 'three/index', 'patchloom/worker': 'worker/index' };
const pathOf = (entry) => `dist/types/${entry}.d.ts`;
const program = ts.createProgram(Object.values(ENTRIES).map(pathOf), { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const isOurs = (node) => /(^|\/)dist\/types\//.test(node.getSourceFile().fileName);
const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const fenced = (code) => `\`\`\`ts\n${code}\n\`\`\``;

/** The types that a declaration names, which a reader needs although they may not be exported. */
function mentionedIn(node, found) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  const own = symbol && resolved(symbol);
  const isShown =
    own && own.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.BlockScopedVariable);
  if (isShown && own.declarations?.every(isOurs)) found.add(own);
  ts.forEachChild(node, (child) => void mentionedIn(child, found));
}

function sectionOf(symbol) {
  const [node] = symbol.declarations;
  const code = (ts.isVariableDeclaration(node) ? `const ${node.getText()}` : node.getText())
    .replace(/^(export )?(declare )?/, '')
    .replace(/^\s*(private|protected) .*\n/gm, '');
  const comment = ts
    .displayPartsToString(symbol.getDocumentationComment(checker))
    .replace(/\{@link (.*?) ?\}/g, '`$1`');
  const examples = symbol.getJsDocTags(checker).filter(({ name }) => name === 'example');
  return [
    `### ${symbol.name}`,
    comment,
    fenced(code),
    ...examples.map(({ text }) => fenced(ts.displayPartsToString(text))),
  ].join('\n\n');
}

const parts = ['# API reference', '`npm run docs` makes this page from the source.'];
const [exported, mentioned] = [new Set(), new Set()];
for (const [name, entry] of Object.entries(ENTRIES)) {
  const symbols = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))))
    .map(resolved);
  for (const symbol of symbols) for (const set of [exported, mentioned]) set.add(symbol);
  parts.push(`## \`${name}\``, ...symbols.sort((a, b) => a.name.localeCompare(b.name, 'en')).map(sectionOf));
}
for (const symbol of mentioned) mentionedIn(symbol.declarations[0], mentioned);
parts.push('## Types that these use', ...[...mentioned].filter((symbol) => !exported.has(symbol)).map(sectionOf));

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
