import { describe, expect, test } from 'vitest';
import { PatchloomError } from '../../src/errors.ts';
import { failure } from '../support/expect.js';
import { seeded } from '../support/shapes.js';
import { flangeStep, largeStep, stepOf, StepText } from '../support/step.js';
import { openEdges, read } from '../support/step-reading.js';

const FLANGE = flangeStep();
const named = (name) => stepOf((step) => step.solid(name, step.plate([0, 0, 0], [1, 2, 3])));
const BOX = named('box');
const lineOf = (text, word) => text.split('\n').findIndex((line) => line.includes(word)) + 1;
const idOf = (text, word) => new RegExp(`(#\\d+)=${word}\\(`).exec(text)[1];

describe('the same file', () => {
  const lines = FLANGE.split('\n');
  const outsideStrings = (change) => FLANGE.replace(/'[^']*'|[^']+/g, (run) => (run[0] === "'" ? run : change(run)));
  test.each([
    ['with CRLF', FLANGE.replaceAll('\n', '\r\n')],
    ['on one line', FLANGE.replaceAll('\n', '')],
    ['broken every 7 characters', FLANGE.replaceAll('\n', '').replace(/.{7}/g, '$&\n')],
    ['in lower case', outsideStrings((run) => run.toLowerCase())],
    ['with spaces', outsideStrings((run) => run.replace(/[(),=;]/g, ' \t$& '))],
    ['with comments', outsideStrings((run) => run.replace(/[(),=;]/g, "$&/* it's; #1=( */"))],
    ['in two sections', FLANGE.replace('#50=', "ENDSEC;\nDATA('more',('AUTOMOTIVE_DESIGN'));\n#50=")],
    ['backwards', [...lines.slice(0, 7), ...lines.slice(7, -3).reverse(), ...lines.slice(-3)].join('\n')],
    [
      'with short names',
      FLANGE.replaceAll('=CARTESIAN_POINT', '=CRTPNT')
        .replaceAll('SI_UNIT', 'SUNT')
        .replaceAll('=STYLED_ITEM', '=STYITM'),
    ],
    ['with exponents', FLANGE.replaceAll('-40.', '-4.D+01').replaceAll('7.5', '.75E1')],
    ['without its last line', FLANGE.replace('END-ISO-10303-21;', '')],
    ['with something after its end', `${FLANGE}it's #1`],
  ])('%s', (_, text) => {
    const { parts, warnings } = read(text);
    expect(parts).toEqual(read(FLANGE).parts);
    expect(warnings).toEqual([]);
  });
});

test.each([
  ["it''s; /* (#1", "it's; /* (#1"],
  ['Geh\\X\\E4use \\S\\D', 'Gehäuse Ä'],
  ['\\X2\\96F64EF6\\X0\\ \\X4\\0001F529\\X0\\', '零件 🔩'],
  ["\\S\\' 5", '§ 5'],
  ['\\PE\\\\S\\0', 'А'],
  ['C:\\\\S\\\\', 'C:\\S\\'],
  ['two\nlines', 'twolines'],
  ['NONE', 'part'],
])('the name %j', (name, expected) => expect(read(named(name)).part.bodies[0].name).toBe(expected));

describe('refuses', () => {
  test('a file cut off anywhere', () => {
    for (let end = 20; end < BOX.lastIndexOf('ENDSEC') + 7; end += 13)
      expect(() => read(BOX.slice(0, end))).toThrow(failure('syntax', /^line \d+: the file is cut off/));
    expect(() => read(BOX.slice(0, BOX.indexOf('#21=') + 9))).toThrow(/^line 28: .* after entity #20$/);
  });

  test('other text', () => expect(() => read('solid cube\n')).toThrow(failure('syntax', /not a STEP file/)));

  test('a file with no shape', () => expect(() => read(stepOf(() => []))).toThrow(failure('empty', /no faces/)));

  test('a cycle of curves', () => {
    const line = idOf(BOX, 'LINE');
    const trimmed = (basis) => `TRIMMED_CURVE('',${basis},(0.),(1.),.T.,.PARAMETER.);`;
    const text = BOX.replace(/LINE\(.*/, `${trimmed('#999')}\n#999=${trimmed(line)}`);
    const message = `TRIMMED_CURVE ${line} \\(line ${lineOf(BOX, '=LINE')}\\): .* cycle ${line}, #999, ${line}`;
    expect(() => read(text)).toThrow(failure('bad-index', new RegExp(message)));
  });

  const nested = (depth, width) => {
    const step = new StepText();
    const levels = [step.product('box', [step.solid('box', step.plate([0, 0, 0], [1, 1, 1]))])];
    while (levels.length <= depth)
      levels.push(
        step.assembly(
          'level',
          Array.from({ length: width }, () => ['', levels.at(-1), step.frame()]),
        ),
      );
    return { step, levels };
  };

  test('an assembly inside itself', () => {
    const { step, levels } = nested(2, 1);
    step.item('NEXT_ASSEMBLY_USAGE_OCCURRENCE', "''", "''", levels[1].definition, levels[2].definition, null);
    expect(() => read(step.text())).toThrow(failure('bad-index', /PRODUCT_DEFINITION #\d+ \(line \d+\).* cycle/));
  });

  test('assemblies that explode or nest without end', () => {
    expect(read(nested(10, 2).step.text()).part.placements).toHaveLength(1024);
    expect(() => read(nested(60, 2).step.text())).toThrow(failure('limit', /line \d+.* 200,000 occurrences/));
    expect(() => read(nested(3000, 1).step.text())).toThrow(failure('limit', /more than 100 deep/));
  });

  test('curves that double at every level', () => {
    const text = stepOf((step) => {
      let curve = step.circle([0, 0, 0], 1);
      for (let level = 0; level < 60; level++) {
        const segment = step.add('COMPOSITE_CURVE_SEGMENT', '.CONTINUOUS.', true, curve);
        curve = step.item('COMPOSITE_CURVE', [segment, segment], false);
      }
      return step.item('GEOMETRIC_CURVE_SET', [curve]);
    });
    expect(() => read(text)).toThrow(failure('limit', /too many times/));
  });
});

describe('a bad face is named, and the rest is read', () => {
  test.each([
    ['an unknown surface', /PLANE\(/, 'WAVY_SURFACE(', /WAVY_SURFACE #\d+ \(line \d+\): cannot be read as a surface/],
    ['a missing entity', /PLANE\('',#\d+/, "PLANE('',#9999", /refers to #9999/],
    ['a missing comma', /PLANE\('',/, "PLANE('' ", /entity #\d+ \(line \d+\): expected ","/],
    ['deep lists', /PLANE\('',/, `PLANE(${'('.repeat(1e5)}`, /nested more than 32/],
    ['an open loop', /(EDGE_LOOP\('',\()#\d+,/, '$1', /does not close/],
  ])('%s', (_, pattern, replacement, cause) => {
    const text = BOX.replace(pattern, replacement);
    const { part, warnings } = read(text);
    expect(part.faces).toHaveLength(5);
    expect(openEdges(part)).toBe(4);
    expect(warnings).toEqual([expect.stringMatching(cause)]);
    expect(warnings[0]).toContain(`left out face ${idOf(BOX, 'ADVANCED_FACE')}:`);
    expect(() => read(text, { strict: true })).toThrow(cause);
  });
});

test('a large file is read in steps, and its solids are distinct', () => {
  const text = largeStep(2e6);
  const { part, progress } = read(text);
  expect(Math.abs(text.length / 2e6 - 1)).toBeLessThan(0.03);
  expect([part.faces.length, part.edges.length, openEdges(part)]).toEqual(
    [10, 20, 0].map((n) => n * part.bodies.length),
  );
  expect(progress.length).toBeGreaterThan(4);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
});

test('a damaged file gives finite numbers or a PatchloomError', () => {
  const random = seeded(7);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const tokens = FLANGE.match(/#\d+|[A-Z_][\w]+|-?\d+\.\d*|[^]/g);
  const odd = ['$', '*', '()', '0.', '-1.', '1.E308', '1.E-320', "'", '(', ')', ',', ';', '.F.', '/*', ''];
  const kindOf = (token) => /^(#|[A-Z]|-?\d)/.exec(token)?.[0].replace(/[A-Z]/, 'A').replace(/-?\d/, '0');
  const byKind = Object.fromEntries(
    ['#', 'A', '0'].map((kind) => [kind, tokens.filter((own) => kindOf(own) === kind)]),
  );
  const places = [...tokens.keys()].filter((at) => kindOf(tokens[at]));
  let loaded = 0;
  for (let round = 0; round < 600; round++) {
    const changed = [...tokens];
    for (let k = 0; k < 3; k++) {
      const at = pick(places);
      changed[at] = pick(random() < 0.7 ? byKind[kindOf(tokens[at])] : odd);
    }
    try {
      const { parts, curves } = read(changed.join(''));
      expect(JSON.stringify([parts, curves()])).not.toContain('null');
      loaded++;
    } catch (error) {
      if (!(error instanceof PatchloomError)) throw error;
    }
  }
  expect(loaded).toBeGreaterThan(300);
});
