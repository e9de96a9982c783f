// The library's declarations as lines. Each member and each choice has its own, so that adding one changes no other.
import { createRequire } from 'node:module';
import ts from 'typescript';
import { basesOf, choicesOf, codeOf, entries, membersOf, unnamedType } from '../../scripts/declarations.js';

const oneLine = (node) =>
  codeOf(node)
    .replace(/\/\*[^]*?\*\//g, '')
    .replace(/\s+/g, ' ');

function typeLines(path, node) {
  const unnamed = unnamedType(node);
  if (unnamed) return typeLines(path, unnamed.type ?? unnamed);
  if (choicesOf(node)) return choicesOf(node).map((choice) => `${path}: ${choice}`);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node))
    return node.types.flatMap((type) => typeLines(path, type));
  if (ts.isParenthesizedTypeNode(node)) return typeLines(path, node.type);
  if (node.parameters) return signatureLines(path, node);
  if (node.members) return membersOf(node).flatMap((member) => memberLines(path, member));
  const element = (ts.isTypeOperatorNode(node) ? node.type : node).elementType;
  return element ? typeLines(`${path}[]`, element) : [`${path}: ${oneLine(node)}`];
}

/** `f(2?)` is the second argument, which is optional, and `f()` the result. */
const signatureLines = (path, { parameters, type }) => [
  ...parameters.flatMap((own, i) => typeLines(`${path}(${i + 1}${own.questionToken ? '?' : ''})`, own.type)),
  ...(type ? typeLines(`${path}()`, type) : []),
];

function memberLines(owner, member) {
  if (ts.isConstructorDeclaration(member)) return signatureLines(`new ${owner}`, member);
  const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
  const path = `${owner}.${member.name.getText()}${member.questionToken ? '?' : ''}${isStatic ? ' static' : ''}`;
  if (ts.isSetAccessor(member)) return [`${path} can be set`];
  return typeLines(
    path,
    ts.isMethodDeclaration(member) || ts.isMethodSignature(member) ? member : (member.type ?? member.initializer),
  );
}

export const libraryLines = () =>
  entries.flatMap(({ name: entry, symbols }) => {
    const values = createRequire(import.meta.url)(entry);
    return symbols.flatMap(({ name, declarations: [node] }) => [
      `import ${name in values ? '' : 'type '}{ ${name} } from '${entry}'`,
      ...basesOf(node).map((base) => `${name} extends ${oneLine(base)}`),
      ...typeLines(name, node.parameters || node.members ? node : node.type),
    ]);
  });
