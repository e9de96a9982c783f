import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { curveThrough } from '../../src/curves/curve.ts';
import { lineTrack, mapTrack, nurbsTrack } from '../../src/curves/track.ts';
import { evaluate, tessellate } from '../../src/index.ts';
import { angle, cross, distance, length, pointAt, unit, ZERO } from '../../src/math/vec3.ts';
import { patchJet } from '../../src/patches/evaluate.ts';
import { against, frameOf, measuresOf, Solid, SOLIDS, trimmedSheet } from '../support/brep-solids.js';
import { faceErrors } from '../support/cad-error.js';
import { expectNear, failure } from '../support/expect.js';
import { facetAngles, faultsOf, greatest, pointsOf, randomQueries, SOUND } from '../support/measure.js';
import { range, seeded, sphere } from '../support/shapes.js';

const { PI, cos, sin } = Math;
const forSeeds = (numRuns, check) => fc.assert(fc.property(fc.nat(1e6), check), { seed: 7, numRuns });
const fineMeasures = (model) => measuresOf(tessellate(model, { tolerance: 2e-4 * model.size }));

describe.each(Object.entries(SOLIDS))('%s', (_, create) => {
  test('is closed at any detail', () =>
    forSeeds(12, (seed) => {
      const model = create(seeded(seed)).solid.model();
      for (const detail of [{ tolerance: model.size }, { tolerance: 3e-3 * model.size }, { rate: 3 }])
        expect(faultsOf(tessellate(model, detail))).toEqual(SOUND);
    }));

  test('has its area and volume', () =>
    forSeeds(5, (seed) => {
      const { solid, area, volume } = create(seeded(seed));
      const model = solid.model();
      const measured = fineMeasures(model);
      expect(measured.area / area).toBeCloseTo(1, 2.5);
      expect(Math.abs(measured.volume - volume)).toBeLessThan(2e-4 * model.size * area);
    }));

  test('stays closed when its edges miss their faces and each other', () =>
    forSeeds(6, (seed) => {
      const random = seeded(seed);
      const { solid, area } = create(random);
      for (const edge of solid.part.edges)
        edge.curve = mapTrack([1, 0, 0, 0, 1, 0, 0, 0, 1, ...range(3).map(() => 2e-4 * (random() - 0.5))], edge.curve);
      const mesh = tessellate(solid.model(), { tolerance: 2e-3 });
      expect(faultsOf(mesh)).toEqual(SOUND);
      expect(measuresOf(mesh).area / area).toBeCloseTo(1, 1.7);
    }));

  test('keeps the tolerance, on its surfaces and along its edges', () =>
    forSeeds(3, (seed) => {
      const errors = faceErrors(create(seeded(seed)).solid.brep, 0.004).flatMap(({ surface, edge }) => [surface, edge]);
      expect(greatest(errors)).toBeLessThanOrEqual(0.004);
      expect(greatest(errors)).toBeGreaterThan(0.001);
    }));
});

test('a trimmed NURBS face has the area of its region', () =>
  forSeeds(3, (seed) => {
    const { solid, spans, radii } = trimmedSheet(seeded(seed));
    let area = 0;
    for (const a of range(200).map((k) => (2 * PI * k) / 200)) {
      const [outer, inner] = radii.map((radius) => radius(a));
      for (const r of range(40).map((k) => inner + ((outer - inner) * (k + 0.5)) / 40)) {
        const jet = patchJet(spans, 0.5 + r * cos(a), 0.5 + r * sin(a));
        area += (length(cross(pointAt(jet, 1), pointAt(jet, 2))) * r * (outer - inner) * 2 * PI) / 8000;
      }
    }
    expect(fineMeasures(solid.model()).area / area).toBeCloseTo(1, 2.7);
    for (const { surface, edge } of faceErrors(solid.brep, 1e-3)) expect(Math.max(surface, edge)).toBeLessThan(1e-3);
  }));

test('no triangle of a flat face turns over, however its holes are refined', () => {
  for (const seed of range(6)) {
    const model = SOLIDS['a disc with holes'](seeded(seed)).solid.model();
    for (const share of [1e-2, 1e-3, 1e-4]) {
      const mesh = tessellate(model, { tolerance: share * model.size });
      const flat = facetAngles(mesh).filter(
        (_, triangle) => Math.abs(mesh.normals[3 * mesh.indices[3 * triangle] + 2]) > 0.5,
      );
      expect(flat.length).toBeGreaterThan(50);
      expect(greatest(flat)).toBeLessThan(1);
    }
  }
});

test('faces meet in step, so welded vertices lie on their edge and have its normals', () => {
  const solid = new Solid();
  const [low, high] = [0, 1].map((z) => solid.circle(frameOf([0, 0, z], [0, 0, 1], z), 1, 3));
  solid.plane(ZERO, [0, 0, -1], against(low)).plane([0, 0, 1], [0, 0, 1], high);
  solid.face({ type: 'cylinder', frame: frameOf(ZERO), radius: 1 }, [low, against(high)]);
  const { positions, normals } = tessellate(solid.model({ accuracy: 1e-8 }), { rate: 7 });
  const onWall = range(positions.length / 3).filter((i) => Math.abs(normals[3 * i + 2]) < 0.5);
  expect(onWall.length).toBeGreaterThan(50);
  for (const i of onWall) expectNear(pointAt(normals, i), [positions[3 * i], positions[3 * i + 1], 0], 1e-8);
});

test('normals and curvatures are those of the surface, also where a patch is a sliver or a point', () => {
  const model = SOLIDS['a sphere cut by a plane'](seeded(4)).solid.model();
  const corners = range(4 * model.patchCount).flatMap((at) => [at >> 2, at & 1, (at >> 1) & 1]);
  const { positions, normals, mean } = evaluate(model, [...corners, ...randomQueries(model, 200)]);
  const curved = range(mean.length).filter((i) => Math.abs(mean[i]) > 1e-6);
  expect(curved.length).toBeGreaterThan(100);
  for (const i of curved) {
    expect(angle(pointAt(normals, i), pointAt(positions, i))).toBeLessThan(1e-6);
    expect(mean[i]).toBeCloseTo(1, 3);
  }
});

describe('a face without edges is its whole surface', () => {
  const { degree, knots, points, weights } = sphere(2);
  test.each([
    ['sphere', { type: 'sphere', frame: frameOf([5, 0, 0]), radius: 2 }, 16 * PI],
    ['torus', { type: 'torus', frame: frameOf(ZERO), major: 3, minor: 1 }, 12 * PI * PI],
    ['NURBS sphere', { type: 'nurbs', degree, knots, points: points.flat(), weights }, 16 * PI],
  ])('%s', (_, surface, area) => {
    const model = new Solid().face(surface, []).model();
    expect(faultsOf(tessellate(model, { rate: 4 }))).toEqual(SOUND);
    expect(fineMeasures(model).area / area).toBeCloseTo(1, 2.5);
  });
});

test.each([true, false])('the spindle of a torus is trimmed rightly, whichever normal is meant (%s)', (isReversed) => {
  const solid = new Solid();
  const height = 2 * sin(0.9);
  const [low, high] = [-height, height].map((z) => solid.circle(frameOf([0, 0, z]), 2 * cos(0.9) - 1));
  solid.face({ type: 'torus', frame: frameOf(ZERO), major: 1, minor: 2 }, [low, against(high)], isReversed);
  expect(fineMeasures(solid.model()).area / (8 * PI * (height - 0.9))).toBeCloseTo(1, 2.5);
});

test('a steep, wavering edge leaves no slivers', () => {
  const solid = new Solid();
  const on = (a, z) => [cos(a), sin(a), z];
  const rise = (a) =>
    range(40).map((k) => lineTrack(on(a + 0.004 * sin(k / 4), k / 10), on(a + 0.004 * sin((k + 1) / 4), (k + 1) / 10)));
  const arc = (from, to, z) =>
    solid.edge([{ from, to, centre: [0, 0, z], x: [1, 0, 0], y: [0, 1, 0], angles: [from, to] }]);
  const [left, right] = [0.2, 1.2].map((a) => rise(a).map((track) => solid.edge(track)));
  const top = arc(0.2 + 0.004 * sin(10), 1.2 + 0.004 * sin(10), 4);
  solid.face({ type: 'cylinder', frame: frameOf(ZERO), radius: 1 }, [
    [arc(0.2, 1.2, 0), ...right, top ^ 1, ...against(left)],
  ]);
  const mesh = tessellate(solid.model(), { tolerance: 1e-3 });
  expect(measuresOf(mesh).area).toBeCloseTo(4, 2);
  expect(greatest(facetAngles(mesh))).toBeLessThan(5);
});

test('a ribbon may wind round its cylinder many times', () => {
  const [solid, turns] = [new Solid(), 5.3];
  const on = (share, lift) => [cos(2 * PI * turns * share), sin(2 * PI * turns * share), turns * share + lift];
  const [low, high] = [0, 0.4].map((lift) => {
    const { degree, knots, points } = curveThrough(range(401).map((k) => on(k / 400, lift)));
    return solid.edge(nurbsTrack(degree, knots, points.flat()));
  });
  const [start, end] = [0, 1].map((share) => solid.edge(lineTrack(on(share, 0), on(share, 0.4))));
  solid.face({ type: 'cylinder', frame: frameOf(ZERO), radius: 1 }, [[low, end, high ^ 1, start ^ 1]]);
  expect(fineMeasures(solid.model()).area / (0.8 * PI * turns)).toBeCloseTo(1, 2.5);
});

test('half a cone whose edges miss its apex still reaches it', () => {
  const solid = new Solid();
  const rim = solid.edge([{ from: 0, to: PI, centre: [0, 0, 1], x: [1, 0, 0], y: [0, 1, 0], angles: [0, PI] }]);
  const [out, back] = [1, -1].map((x) => solid.edge(lineTrack([0.001, 0.002 * x, 0.001], [x, 0, 1])));
  solid.face({ type: 'cone', frame: frameOf(ZERO), radius: 0, angle: PI / 4 }, [[back, rim ^ 1, out ^ 1]]);
  const model = solid.model();
  expect(model.warnings).toEqual([]);
  expect(fineMeasures(model).area).toBeCloseTo(PI / Math.SQRT2, 2);
});

test('a mirrored placement keeps a solid facing outwards', () => {
  const { solid, volume } = SOLIDS['a bend of a torus'](seeded(1));
  solid.part.placements = [{ name: '', map: [-2, 0, 0, 0, 2, 0, 0, 0, 2, 5, 6, 7] }];
  expect(fineMeasures(solid.model()).volume / volume).toBeCloseTo(8, 1);
});

test('moving the points moves the patches', () => {
  const model = SOLIDS['a cone with its apex'](seeded(2)).solid.model();
  const [before, after] = [model, model.withPoints(model.points.map((x) => 2 * x + 1))].map((own) =>
    pointsOf(tessellate(own, { rate: 3 }).positions),
  );
  expect(
    greatest(
      before.map((point, i) =>
        distance(
          point.map((x) => 2 * x + 1),
          after[i],
        ),
      ),
    ),
  ).toBeLessThan(1e-12);
});

describe('a face that cannot be built', () => {
  const withFace = (add) => {
    const { solid } = SOLIDS['a cone with its apex'](seeded(1));
    add(solid, solid.circle(frameOf([0, 0, 9]), 1));
    return solid;
  };
  const cylinder = { type: 'cylinder', frame: frameOf(ZERO), radius: 1 };
  test.each([
    [/lies 3.00 from its surface/, (solid, rim) => solid.plane([0, 0, 6], [0, 0, 1], rim)],
    [/open on one side/, (solid, rim) => solid.face(cylinder, [rim])],
    [/no edges bound its cylinder/, (solid) => solid.face(cylinder, [])],
    [/has a gap of 1.00/, (solid) => solid.plane(ZERO, unit([0, 0, 1]), [solid.edge(lineTrack([7, 0, 0], [8, 0, 0]))])],
    [/radius -1/, (solid) => solid.face({ type: 'sphere', frame: frameOf(ZERO), radius: -1 }, [])],
  ])('is named with its cause, %s, and the rest loads', (cause, add) => {
    const model = withFace(add).model({});
    expect(model.warnings).toEqual([expect.stringMatching(/^left out face 3: /)]);
    expect(model.warnings[0]).toMatch(cause);
    expect(faultsOf(tessellate(model, { rate: 2 }))).toEqual(SOUND);
    expect(() => withFace(add).model()).toThrow(failure('bad-geometry', /^face 3: /));
  });
});
