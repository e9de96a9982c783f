// Seeded damage to the text of a file. Most of it keeps the syntax, so that it reaches the geometry.
const NUMBER = /(?<![\w.])-?\d+\.?\d*(?:e[+-]?\d+)?/gi;
const WORD = /\b[a-z][a-z_\d-]+/gi;
const POINT = /(?<=^v |[[(])(?:-?\d[\d.e+-]*[ ,]+){2}-?\d[\d.e+-]*/gim;
const ODD_NUMBERS =
  '0 0 1 -1 2 3 0.5 25 26 1000 1e6 4294967296 1e15 -1e15 1e300 1e-7 1e-15 1e-15 1e-80 1e-160 5e-324'.split(' ');
const ODD_VALUES = [null, true, '', 'x', 0, -1, 0.5, 1e9, [], {}, [[]], [0], [0, 0, 0], [null]];
const SIGNS = [...' \n\t\0,;.-/\\#$*\'"()[]{}eH9é', '', '/*', 'NaN'];

/** Replaces one match of `pattern` by what `change` makes of it and of all matches. */
function replaceOne(text, pattern, pick, change) {
  // The last columns of an IGES record only number it.
  const isLabel = ({ 0: found, index }) => / [PDGS] *$/.test(text.slice(index - 8, index)) && /^\d+$/.test(found);
  const matches = [...text.matchAll(pattern)].filter((match) => !isLabel(match));
  if (matches.length === 0) return text;
  const at = pick([...matches.keys()]);
  const { 0: found, index } = matches[at];
  const near = matches.slice(Math.max(0, at - 8), at + 9);
  return text.slice(0, index) + change(found, pick(pick([matches, near]))[0]) + text.slice(index + found.length);
}

function changeLines(text, random, change) {
  const lines = text.split('\n');
  change(lines, ...[0, 1].map(() => Math.floor(random() * lines.length)));
  return lines.join('\n');
}

function changeTree(text, pick) {
  let root;
  try {
    root = JSON.parse(text);
  } catch {
    return replaceOne(text, /#\d+|(?<= )\d+\b(?!\.)/g, pick, (_, other) => other);
  }
  // Picking the level first keeps long lists of points from drawing every change.
  const levels = [];
  const walk = (holder, depth) => {
    for (const key of Object.keys(holder instanceof Object ? holder : {})) {
      (levels[depth] ??= []).push([holder, key]);
      walk(holder[key], depth + 1);
    }
  };
  walk(root, 0);
  if (levels.length === 0) return text;
  const level = pick(levels);
  const [[holder, key], [donor, donorKey]] = [pick(level), pick(level)];
  const isList = Array.isArray(holder);
  pick([
    () => (holder[key] = pick(ODD_VALUES)),
    () => (holder[key] = structuredClone(donor[donorKey])),
    () => (isList ? holder.splice(key, 1) : delete holder[key]),
    () => (isList ? holder.splice(key, 0, holder[key]) : delete holder[key]),
    () => isList && holder.reverse(),
  ])();
  return JSON.stringify(root);
}

/** Changes some numbers that follow each other, such as all of a point, a direction or a row of knots. */
function changeRun(text, random, length, change) {
  const first = Math.floor(random() * (text.match(NUMBER)?.length ?? 0));
  let at = -1;
  return text.replace(NUMBER, (x) => (++at >= first && at < first + length ? change(x) : x));
}

const changePoints = (text, change) =>
  text.replace(POINT, (point) => {
    let axis = 0;
    return point.replace(NUMBER, (x) => change(Number(x), axis++));
  });

export function mutate(text, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const place = () => Math.floor(random() * text.length);
  const number = (change) => replaceOne(text, NUMBER, pick, change);
  const changes = [
    [4, () => number(() => pick(ODD_NUMBERS))],
    [3, () => number((_, other) => other)],
    [3, () => number((x) => pick([-x, x - 1, +x + 1, 2 * x, x / 2, +x + 1e-9, 1000 * x]))],
    [2, (odd = pick(ODD_NUMBERS)) => changeRun(text, random, pick([2, 3, 6]), pick([() => odd, (x) => x * odd]))],
    [4, () => changeTree(text, pick)],
    [2, () => replaceOne(text, POINT, pick, (_, other) => other)],
    [1, () => replaceOne(text, WORD, pick, (_, other) => other)],
    [1, () => replaceOne(text, /\.[TF]\.|true|false/g, pick, () => pick(['.T.', '.F.', 'true', 'false']))],
    [1, () => changeLines(text, random, (lines, i) => lines.splice(i, pick([1, 1, 2, 5])))],
    [1, () => changeLines(text, random, (lines, i, j) => lines.splice(pick([i, j]), 0, lines[i]))],
    [1, () => changeLines(text, random, (lines, i, j) => ([lines[i], lines[j]] = [lines[j], lines[i]]))],
    [2, (at = place()) => text.slice(0, at) + pick(SIGNS) + text.slice(at + pick([0, 1, 1, 7, text.length]))],
    [
      1,
      (factor = pick([0, -1, 1e-200, 1e-30, 1e-9, 1e9, 1e13]), only = pick([0, 1, 2, -1, -1])) =>
        changePoints(text, (x, axis) => (only < 0 || axis === only ? x * factor : x)),
    ],
    [1, (shift = pick([1e6, 1e11, 9e14])) => changePoints(text, pick([(x) => x + shift, Math.round, Math.abs]))],
  ].flatMap(([weight, change]) => Array(weight).fill(change));
  for (let count = pick([1, 1, 1, 2, 2, 4]); count > 0; count--) text = pick(changes)();
  return text;
}
