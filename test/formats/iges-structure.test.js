import { describe, expect, test } from 'vitest';
import { trackEnd } from '../../src/curves/track-shape.ts';
import { Parameters } from '../../src/formats/iges/parameters.ts';
import { loadModel, PatchloomError } from '../../src/index.ts';
import { contentOf, edgeFaultsOf, expectShape } from '../support/cad-checks.js';
import { expectNear, failure } from '../support/expect.js';
import { SHAPES } from '../support/iges-shapes.js';
import { DEPENDENT, igesOf, largeIges } from '../support/iges.js';
import { seeded } from '../support/shapes.js';

const cube = (f, traits) => f.box([0, 0, 0], [1, 1, 1], traits);
const drilled = (f) => f.group(f.drilledBox([0.5, 0, -1.25], [4.5, 4, 2], 1));
const TEXT = igesOf(drilled);
const partOf = (text, options) => contentOf(text, options).brep.parts[0];
const thrown = (work) => {
  try {
    work();
  } catch (error) {
    return error;
  }
};

describe('the same part is read', () => {
  test.each([
    ['with CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['with CR', TEXT.replaceAll('\n', '\r')],
    ['without line breaks', TEXT.replaceAll('\n', '')],
    ['with trimmed lines', TEXT.replace(/^ +/gm, '')],
    ['with blank lines and trailing blanks', `\n${TEXT.replaceAll('\n', '  \n\n')}`],
    ['without sequence numbers', TEXT.replace(/.{7}$/gm, '')],
    ['with other delimiters', igesOf(drilled, { delimiters: ['/', '#'] })],
    ['with defaulted delimiters', TEXT.replace('1H,,1H;,', ',,      ')],
    ['with D exponents', igesOf(drilled, { number: (x) => x.toExponential().replace('e', 'D') })],
    ['with zeros left out', TEXT.replace(/^(110,.{60})/gm, (data) => data.replaceAll(',0,', ', ,'))],
    ['with a comment after the parameters', TEXT.replace(/^(102,.*;) {8}/gm, '$1 a, b; 3')],
  ])('%s', (_, text) => {
    expect(text).not.toBe(TEXT);
    expect(partOf(text)).toEqual(partOf(TEXT));
  });
});

test.each([
  [{ unit: [1, 'IN'] }, 25.4],
  [{ unit: [6, 'M'] }, 1000],
  [{ unit: [3, 'FT'] }, 304.8],
  [{ unit: [null, null] }, 25.4],
  [{ unit: [10, 'CM'], scale: 0.125 }, 80],
])('the units of %j are %d mm', (options, size) => {
  const { brep } = contentOf(igesOf(cube, options));
  expectNear([Math.max(...brep.parts[0].vertices.flat()), 1e6 * brep.tolerance], [size, size], 1e-9);
});

test('numbers are rounded as JavaScript rounds them', () => {
  const random = seeded(1);
  const words = Array.from({ length: 2000 }, (_, i) =>
    ((random() - 0.5) * 10 ** ((i % 40) - 26)).toPrecision(1 + (i % 17)),
  );
  const { values } = new Parameters(`${words.map((word, i) => word.replace('e', 'EDed'[i % 4])).join()};`, [44, 59]);
  expect(values).toEqual(words.map(Number));
  for (const word of ['1.E', '1.2.3', 'NaN', '0x10', '1E400'])
    expect(thrown(() => new Parameters(`${word};`, [44, 59]))).toEqual(failure('bad-number', /./));
});

test('a chain of matrices applies the innermost first', () => {
  const text = igesOf((f) => {
    const quarterTurn = f.matrix([0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0]);
    const line = f.line([0, 0, 0], [1, 0, 0], { matrix: f.shift([2, 0, 0], { matrix: quarterTurn }) });
    f.composite([line], { matrix: f.shift([0, 0, 5]) });
  });
  expectNear(contentOf(text).curves().map(trackEnd), [[0, 3, 5]], 1e-12);
});

test('subfigures are parts, kept once and placed in millimetres', async () => {
  const build = (f) => {
    const block = f.add(308, [0, 'block', 2, f.group(cube(f)), f.line([0, 0, 0], [0, 0, 2])]);
    const pair = [0, 2].map((x) => f.add(408, [block, x, 0, 0, null]));
    const row = f.add(308, [1, 'row', 2, pair]);
    f.add(308, [0, 'unused', 6, cube(f)]);
    f.add(408, [row, 0, 0, 0, 1]);
    f.add(408, [row, 0, 5, 0, 2], { matrix: f.shift([0, 0, 1]) });
  };
  const text = igesOf(build, { unit: [10, 'CM'] });
  const { brep, curves } = contentOf(text);
  expect(brep.parts.map(({ name, faces }) => [name, faces.length])).toEqual([['block', 6]]);
  const origins = [
    [0, 0, 0],
    [20, 0, 0],
    [0, 50, 10],
    [40, 50, 10],
  ];
  expectNear(
    brep.parts[0].placements.map(({ map }) => map.slice(9)),
    origins,
    1e-12,
  );
  expectNear(
    curves().map(trackEnd),
    [
      [0, 0, 20],
      [20, 0, 20],
      [0, 50, 50],
      [40, 50, 50],
    ],
    1e-12,
  );
  await expectShape(text, { area: 600 * 10, volume: 1000 * 18 });
});

test('names and colours come from the entity, or else from its group', () => {
  const name = 'Gehäuse, 1; '.repeat(2) + 'of the pump';
  const { bodies, faces } = partOf(
    igesOf((f) => {
      const members = cube(f);
      f.add(402, [6, members, f.named(name)], { form: 1, color: -f.add(314, [100, 50, 0, 'orange']) });
      f.box([2, 0, 0], [3, 1, 1], { color: 4, tail: f.named('lid') });
      f.box([4, 0, 0], [5, 1, 1]);
    }),
  );
  expect(bodies.map((body) => body.name)).toEqual([name, 'lid', 'body 3']);
  expect([0, 6, 12].map((i) => faces[i].color)).toEqual([[1, 0.5, 0], [0, 0, 1], undefined]);
});

test('dependent and construction entities are not drawn', () => {
  const { brep, curves } = contentOf(
    igesOf((f) => {
      const square = [0, 1].map((y) => [
        [0, y, 9],
        [1, y, 9],
      ]);
      const faces = cube(f);
      for (const status of [DEPENDENT, 600, 500]) f.patch(square, { status });
      f.line([0, 0, 0], [1, 1, 1], { status: 100 });
      f.plane([1, 0, 0], 0);
      f.group([...faces, f.group(faces)]);
    }),
  );
  expect([brep.parts[0].faces.length, curves()]).toEqual([6, []]);
});

test('a file of curves is a network', async () => {
  const text = igesOf((f) =>
    f.polygon([
      [0, 0, 0],
      [3, 0, 0],
      [3, 2, 0],
      [0, 2, 0],
    ]),
  );
  await expectShape(text, { area: 6 });
});

describe('a bad face is named, and the rest loads', () => {
  const square = (f) =>
    f.polygon([
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, 0],
      [0, 1, 0],
    ]);
  const rows = [0, 1].map((y) => [
    [0, y, 0],
    [1, y, y],
  ]);
  test.each([
    ['bad-index', /there is no entity 9999/, (f) => f.trimmed(9999, square(f))],
    ['unsupported', /\(type 5001\): this kind of surface/, (f) => f.trimmed(f.add(5001, []), square(f))],
    ['bad-weight', /\(type 128\): weight 2 is -1/, (f) => f.patch(rows, { weights: [1, -1, 1, 1] })],
    ['syntax', /has 4 parameters/, (f) => f.add(128, [1, 1, 1, 1])],
    ['bad-geometry', /not closed/, (f) => f.trimmed(f.plane([0, 0, 1], 0), f.line([0, 0, 0], [1, 0, 0]))],
    ['bad-geometry', /endless/, (f) => f.trimmed(f.plane([0, 0, 1], 0), 0)],
  ])('%s: %s', (code, cause, build) => {
    let id;
    const text = igesOf((f) => [cube(f), (id = build(f))]);
    const { brep, warnings } = contentOf(text);
    expect(brep.parts[0].faces).toHaveLength(6);
    expect(warnings).toEqual([expect.stringMatching(`^left out face ${id}: .*${cause.source}`)]);
    expect(thrown(() => contentOf(text, { strict: true }))).toEqual(failure(code, `^face ${id}: `));
  });
});

test('shapes that cannot be read are named', () => {
  const text = igesOf((f) => [f.add(158, [1]), cube(f)]);
  expect(contentOf(text).warnings).toEqual([expect.stringMatching(/1 entity of type 158 \(CSG primitive\).*: 1$/)]);
});

const doubling = (f, first, twice) => Array.from({ length: 60 }).reduce((inner) => twice(inner), first);

test.each([
  [
    'a composite curve',
    'bad-index',
    /refers to itself/,
    (f) => f.trimmed(f.plane([0, 0, 1], 0), f.composite([f.composite([f.next + 2])])),
  ],
  ['a matrix', 'bad-index', /refers to itself/, (f) => cube(f, { matrix: f.shift([1, 0, 0], { matrix: f.next }) })],
  ['a group', 'bad-index', /refers to itself/, (f) => f.group([f.group([f.next + 2])])],
  [
    'a subfigure',
    'bad-index',
    /refers to itself/,
    (f) => f.add(408, [f.add(308, [0, 'a', 1, f.add(408, [f.next + 2])])]),
  ],
  [
    'two offsets',
    'bad-index',
    /refers to itself/,
    (f) => f.add(140, [0, 0, 1, 1, f.add(140, [0, 0, 1, 1, f.next + 2])]),
  ],
  ['doubled groups', 'limit', /too many times/, (f) => doubling(f, f.group([]), (inner) => f.group([inner, inner]))],
  [
    'doubled curves',
    'limit',
    /too many times/,
    (f) =>
      f.trimmed(
        f.plane([0, 0, 1], 0),
        doubling(f, f.arc([0, 0, 0], 1), (inner) => f.composite([inner, inner])),
      ),
  ],
  [
    'doubled subfigures',
    'limit',
    /places|too many times/,
    (f) =>
      f.add(408, [
        doubling(f, f.add(308, [0, 'a', 0]), (inner) =>
          f.add(308, [0, 'a', 2, f.add(408, [inner]), f.add(408, [inner])]),
        ),
      ]),
  ],
])('endless references through %s are refused', (_, code, message, build) => {
  expect(thrown(() => contentOf(igesOf((f) => [cube(f), build(f)])))).toEqual(failure(code, message));
});

test('a file that is cut off anywhere is refused', () => {
  for (let end = 250; end < TEXT.length - 9; end += 97)
    expect(thrown(() => contentOf(TEXT.slice(0, end)))).toEqual(failure('syntax', /cut off/));
  const lines = TEXT.split('\n');
  expect(thrown(() => contentOf([...lines.slice(0, -9), lines.at(-2)].join('\n')))).toEqual(
    failure('syntax', /cut off/),
  );
});

test('what is not IGES, or holds nothing, is refused', async () => {
  await expect(loadModel('solid a\nendsolid\n', { name: 'a.igs' })).rejects.toEqual(failure('syntax', /not IGES/));
  await expect(loadModel(igesOf((f) => f.add(116, [0, 0, 0])))).rejects.toEqual(failure('empty', /no faces or curves/));
  expect(thrown(() => contentOf(igesOf(cube, { unit: [3, 'ELL'] })))).toEqual(failure('unsupported', /"ELL"/));
});

test('a large file reports progress, and all its solids close', async () => {
  const steps = new Set();
  const text = largeIges(1.2e6);
  expect(text.length / 1.2e6).toBeCloseTo(1, 1);
  await loadModel(text, { onProgress: (_, step) => steps.add(step) });
  expect([...steps]).toContain('reading IGES');
  const part = partOf(text);
  expect([edgeFaultsOf(part), part.bodies.length]).toEqual([{ free: 0, misused: 0 }, part.faces.length / 7]);
});

test('damaged files give a finite result or a PatchloomError', () => {
  const random = seeded(7);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const values = [0, 0, 1, -1, 2, 3, 5, 7, 9, 0.5, 1e-300, 1e14, null, 'x'];
  for (const [name, { build }] of Object.entries(SHAPES)) {
    for (let round = 0; round < 20; round++) {
      const text = igesOf((f) => {
        build(f);
        const entity = pick(f.entities);
        if (round % 10 === 0) entity.type = pick(f.entities).type;
        else entity.parameters[Math.floor(random() * entity.parameters.length)] = pick(values);
      });
      const error = thrown(() => {
        const { brep, curves } = contentOf(text);
        expect(
          [...brep.parts.flatMap(({ vertices }) => vertices), ...curves().map(trackEnd)].flat().every(Number.isFinite),
        ).toBe(true);
      });
      if (error) expect(error, `${name}, round ${round}: ${error.stack}`).toBeInstanceOf(PatchloomError);
    }
  }
});
