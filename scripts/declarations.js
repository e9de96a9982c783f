// The built package's declarations as its users see them, for the API reference and for the list of promised names.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ENTRIES = { patchloom: 'index', 'patchloom/three': 'three/index', 'patchloom/worker': 'worker/index' };
const pathOf = (entry) => fileURLToPath(new URL(`../dist/types/${entry}.d.ts`, import.meta.url));
const isOurs = (node) => node.getSourceFile().fileName.includes('/dist/types/');

// Other packages' types are only named, so they need not be read.
const options = { module: ts.ModuleKind.NodeNext, lib: ['lib.es5.d.ts'], types: [] };
const host = ts.createCompilerHost(options);
host.fileExists = (path) => !/\/node_modules\/(@types|@webgpu|three)\b/.test(path) && ts.sys.fileExists(path);
const program = ts.createProgram(Object.values(ENTRIES).map(pathOf), options, host);
export const checker = program.getTypeChecker();

const resolved = (symbol) => (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

/** For each entry point, its exports by name. */
export const entries = Object.entries(ENTRIES).map(([name, entry]) => ({
  name,
  symbols: checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))))
    .map(resolved)
    .sort((a, b) => a.name.localeCompare(b.name, 'en')),
}));
const exported = new Set(entries.flatMap(({ symbols }) => symbols.flatMap(({ declarations }) => declarations)));

const declarationOf = (name) => resolved(checker.getSymbolAtLocation(name))?.declarations?.[0];

/** The declaration of a type of ours that users cannot name, and so must be shown in full. */
export function unnamedType(node) {
  const declaration = ts.isTypeReferenceNode(node) && declarationOf(node.typeName);
  const isUnnamed = declaration && isOurs(declaration) && !exported.has(declaration);
  return isUnnamed && !ts.isTypeParameterDeclaration(declaration) ? declaration : undefined;
}

/** The strings that `(typeof LIST)[number]` stands for. */
export function choicesOf(node) {
  if (!ts.isIndexedAccessTypeNode(node) || !/^\(typeof \w+\)\[number]$/.test(node.getText())) return undefined;
  return checker.getTypeFromTypeNode(node).types.map(({ value }) => `'${value}'`);
}

/** The types that a declaration extends and that users can name. */
export const basesOf = (node) =>
  (node.heritageClauses?.[0].types ?? []).filter(
    ({ expression }) => ts.isClassDeclaration(node) || exported.has(declarationOf(expression)),
  );

/** The public members of a class, an interface or an object type, with those of its unnamed bases. */
export function membersOf(node) {
  const isHidden = (member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
  if (!ts.isInterfaceDeclaration(node)) return node.members.filter((member) => !isHidden(member));
  const propertiesOf = (type) => checker.getPropertiesOfType(checker.getTypeAtLocation(type));
  const inherited = new Set(basesOf(node).flatMap((base) => propertiesOf(base).map(({ name }) => name)));
  return propertiesOf(node).flatMap((property) => (inherited.has(property.name) ? [] : property.declarations[0]));
}

const bodyOf = (node) =>
  `{\n${membersOf(node)
    .map((member) => [...(member.jsDoc ?? []).map((comment) => comment.getText()), codeOf(member)].join('\n'))
    .join('\n')}\n}`;

/** A node's code, with no name in it that users cannot import. */
export function codeOf(node) {
  const unnamed = unnamedType(node);
  if (unnamed) return unnamed.type ? `(${codeOf(unnamed.type)})` : bodyOf(unnamed);
  if (choicesOf(node)) return `(${choicesOf(node).join(' | ')})`;
  if (ts.isObjectBindingPattern(node)) return 'options';
  if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) {
    const parameters = node.typeParameters ? `<${node.typeParameters.map(codeOf).join(', ')}>` : '';
    const bases = basesOf(node).map(codeOf).join(', ');
    const kind = ts.isClassDeclaration(node) ? 'class' : 'interface';
    return `${kind} ${node.name.text}${parameters} ${bases && `extends ${bases}`} ${bodyOf(node)}`;
  }
  if (ts.isVariableDeclaration(node))
    return `function ${node.name.text}(${node.type.parameters.map(codeOf).join(', ')}): ${codeOf(node.type.type)};`;
  const { text } = node.getSourceFile();
  let [code, at] = ['', node.getStart()];
  ts.forEachChild(node, (child) => {
    code += text.slice(at, child.getStart()) + codeOf(child);
    at = child.end;
  });
  return (code + text.slice(at, node.end)).replace(/^export (declare )?/, '');
}
