import { brepText, placed, SOLIDS } from './saved-solids.js';

/** Markup, statements of other formats, and control characters. */
export const NAMES = [
  `<b a="1">'&amp;`,
  'a\nv 9 9 9\r\nf 1 2 3\rend_header',
  '\x1b[2J\x00\x7f\x9b\u2028\u202e',
  "');\nENDSEC;/*,3H",
  '\ud800 __proto__ $& é😀',
];

/** The name stands for a part, a placement, a group, a material and a material library. */
export function fileNamed(name) {
  const placements = [0, 9].map((x) => placed(name, [1, 0, 0, 0, 1, 0, 0, 0, 1, x, 0, 0]));
  const part = { ...SOLIDS.cylinder.part, name, bodies: [{ name, material: name }], placements };
  return JSON.stringify({ ...JSON.parse(brepText(part)), materialLibraries: [name] });
}
