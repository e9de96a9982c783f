import { describe, expect, test } from 'vitest';
import { customModel, exportCad, loadModel } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { assemble, chain, mixedParts, scaled, shifted, turned } from '../support/assemblies.js';
import { LEMON_CAP_AREA, lemonCap, loadBrep, placed, SOLIDS } from '../support/saved-solids.js';
import { failure } from '../support/expect.js';
import { readBack } from '../support/read-back.js';
import { CLOSED, CUBE, cylinder, loadCage, loadPatches, objOf, sphere, torus } from '../support/shapes.js';
import { CLOSED_NAMES, longTest } from '../support/sweep.js';

const expectShare = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);
const boxOf = (size, x = 0, faces = CUBE.faces) =>
  faces.map(([a, b, c, d]) => ({
    kind: 'bezier',
    degree: [1, 1],
    points: [a, b, d, c].map((i) => CUBE.points[i].map((own, k) => size * own + (k ? 0 : x))),
  }));
const INSIDE_OUT = CUBE.faces.map((face) => face.toReversed());

describe.each(['step', 'iges'])('%s', (format) => {
  /** Open CASCADE and our own reader must both find these figures. */
  async function expectBack(model, { area, volume }, options) {
    const { text, ...figures } = await exportCad(model, { format, ...options });
    expect(text).toMatch(/^[ -~\n]*$/);
    const [theirs, ours] = [await readBack(format, text), await loadModel(text)];
    const report = inspect(ours);
    expect(report.warnings).toEqual([]);
    expectShare(theirs.area, area, 5e-3);
    expectShare(report.area, area, 1e-3);
    if (volume) {
      expectShare(theirs.volume, volume, 1e-2);
      expectShare(report.volume, volume, 1e-3);
    }
    return { theirs, ours, text, ...figures };
  }

  test.each([...CLOSED_NAMES.map((name) => [name, CLOSED[name]]), ['torus', () => loadPatches(torus(3, 1))]])(
    'keeps a %s closed',
    async (_, load) => {
      const model = await load();
      const { theirs, error, accuracy } = await expectBack(model, inspect(model), { accuracy: 2e-4 * model.size });
      expect(error).toBeLessThanOrEqual(accuracy);
      expect(theirs.faces).toBe(model.source.brep?.parts[0].faces.length ?? model.patchCount);
      if (format === 'step') expect(theirs.closed).toBe(1);
    },
  );

  test.each(Object.entries(SOLIDS))('writes a %s exactly', async (_, solid) => {
    expect(await expectBack(await loadBrep(solid.part), solid)).toMatchObject({ fitted: 0, error: 0 });
  });

  test.each([false, true])('writes the inner part of a torus that crosses its axis, reversed: %s', async (reversed) => {
    await expectBack(await loadBrep(lemonCap(reversed)), { area: LEMON_CAP_AREA });
  });

  test('writes an open surface as a sheet, beside a solid', async () => {
    const model = await loadPatches(cylinder(1, 2), sphere(1, [5, 0, 0]));
    const { ours, text } = await expectBack(model, inspect(model));
    expect(inspect(ours).openEdges).toBeGreaterThan(0);
    if (format === 'step') expect(text.match(/(OPEN|CLOSED)_SHELL/g)).toEqual(['CLOSED_SHELL', 'OPEN_SHELL']);
  });

  test('makes a void of a shell that faces inwards within another, and turns one that stands alone', async () => {
    const model = await loadPatches(...boxOf(2), ...boxOf(1, 0, INSIDE_OUT), ...boxOf(1, 9, INSIDE_OUT));
    const { theirs } = await expectBack(model, { area: 96 + 24 + 24, volume: 64 - 8 + 8 });
    expect(theirs.meshes).toHaveLength(2);
  });

  test('keeps a part once, and copies it only where it is mirrored or scaled', async () => {
    const { part, area, volume } = SOLIDS['extruded ellipse'];
    const maps = [
      shifted(9, 0, 0),
      chain(shifted(0, 9, 0), turned(1)),
      chain(shifted(0, 0, 20), turned(2), scaled(-2)),
    ];
    const model = await loadBrep({ ...part, name: 'peg', placements: maps.map((map, i) => placed(`peg ${i}`, map)) });
    const { ours, faces } = await expectBack(model, { area: 6 * area, volume: 10 * volume });
    expect(faces).toBe(6);
    expect(ours.parts.map(({ name, placements }) => [name, ...placements.map((own) => own.name)])).toEqual([
      ['peg', 'peg 0', 'peg 1'],
      ['peg', 'peg 2'],
    ]);
    for (const end of ['min', 'max'])
      expect(ours.bounds[end]).toEqual(model.bounds[end].map((x) => expect.closeTo(x, 1)));
  });

  test('writes an assembly of patches, with a part that is stretched', async () => {
    const model = assemble(await mixedParts());
    await expectBack(model, inspect(model), { accuracy: 1e-3 });
  });

  longTest('fits the patches of a CAD model whose points have moved', async () => {
    const { part, volume } = SOLIDS['half a sphere'];
    const rest = await loadBrep(part);
    const model = rest.withPoints(rest.points.map((x, at) => (at % 3 === 2 ? 2 * x : x)));
    const { fitted } = await expectBack(model, { area: inspect(model).area, volume: 2 * volume });
    expect(fitted).toBe(model.patchCount);
  });

  test('keeps names as text, and colours', async () => {
    const name = `it's; a \\X\\, "name"${'.'.repeat(90)}\n#1=é😀`;
    const { part, ...figures } = SOLIDS.cylinder;
    const faces = part.faces.map((face, i) => ({ ...face, color: [+(i === 1), 0, 1] }));
    const { ours, theirs, text } = await expectBack(await loadBrep({ ...part, faces, bodies: [{ name }] }), figures, {
      name,
    });
    const spelt = format === 'step' ? name : name.replace('\n#1=é😀', '\\u000a#1=\\u00e9\\ud83d\\ude00');
    expect(ours.source.brep.parts[0].bodies[0].name).toBe(spelt);
    expect(theirs.meshes[0].colors).toEqual(faces.map(({ color }) => color));
    if (format === 'iges')
      expect(
        new Set(
          text
            .trimEnd()
            .split('\n')
            .map(({ length }) => length),
        ),
      ).toEqual(new Set([80]));
  });

  test('names bodies after groups', async () => {
    const second = objOf({
      points: CUBE.points.map(([x, y, z]) => [x + 5, y, z]),
      faces: CUBE.faces.map((face) => face.map((i) => i + 8)),
    });
    const model = await loadModel(`g left\n${objOf(CUBE)}\ng right\n${second}`, { surface: 'gregory' });
    const { text } = await exportCad(model, { format, accuracy: 1e-3 });
    expect((await loadModel(text)).groups.map(({ name }) => name).sort()).toEqual(['left', 'right']);
  });

  test('keeps every digit', async () => {
    const points = [
      [0.1 + 0.2, 1e-7, 1 / 3],
      [1e14 / 7, 0, 0],
      [0, 1e13, -2.5e-300],
      [1e13, 1e13, 0],
    ];
    const { text } = await exportCad(await loadPatches({ kind: 'bezier', degree: [1, 1], points }), { format });
    for (const digits of ['0.30000000000000004', '1.E-7', '0.3333333333333333', `${1e14 / 7}`, '-2.5E-300'])
      expect(text).toContain(digits);
  });
});

test('IGES takes a sheet as a whole patch only if nothing trims it', async () => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
  ];
  const surface = {
    type: 'nurbs',
    degree: [1, 1],
    knots: [
      [0, 0, 1, 1],
      [0, 0, 1, 1],
    ],
    points,
  };
  for (const [corners, area, entity] of [
    [[0, 1, 3, 2], 1, /^144,/m],
    [[0, 1, 3], 0.5, /^514,/m],
  ]) {
    const edges = corners.map((start, i, all, end = all[(i + 1) % all.length]) => ({
      start,
      end,
      curve: { type: 'line', points: [points[start], points[end]] },
    }));
    const model = await loadBrep({
      vertices: points,
      edges,
      faces: [{ surface, loops: [edges.map((_, i) => [i, 0])] }],
    });
    const { text } = await exportCad(model, { format: 'iges' });
    expect(text).toMatch(entity);
    expect((await readBack('iges', text)).area).toBeCloseTo(area);
  }
});

test('an accuracy that is out of reach is reported as such', async () => {
  const evaluate = (u, v) => [u, v, u > 1 / 3 ? 1 : 0];
  const model = customModel({ wgsl: '', evaluate });
  const { error, accuracy } = await exportCad(model, { format: 'step' });
  expect(error).toBeGreaterThan(1000 * accuracy);
});

test('bad options are refused, and an export can be cancelled', async () => {
  const model = await loadCage(CUBE);
  for (const options of [
    undefined,
    { format: 'toString' },
    { format: 'step', accuracy: 0 },
    { format: 'iges', name: 3 },
  ])
    await expect(exportCad(model, options)).rejects.toEqual(failure('bad-option', /format|accuracy|name/));
  const control = new AbortController();
  const options = { format: 'step', signal: control.signal, onProgress: () => control.abort() };
  await expect(exportCad(model, options)).rejects.toMatchObject({ name: 'AbortError' });
});
