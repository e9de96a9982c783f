import { expect, test } from 'vitest';
import { loadModel, saveModel, tessellate } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { assemble, chain, mixedParts, scaled, shifted, turned } from '../support/assemblies.js';
import { brepText, loadBrep, placed, SOLIDS } from '../support/saved-solids.js';
import { failure } from '../support/expect.js';

const pegs = () => ({
  ...SOLIDS.cylinder.part,
  name: 'peg "é"',
  bodies: [{ name: 'spare' }, { name: 'shaft', material: 'oak' }],
  faces: SOLIDS.cylinder.part.faces.map((face, i) => ({ ...face, body: 1, color: [i / 4, 0, 1] })),
  placements: [placed('left', shifted(9, 0, 0)), placed('right', chain(turned(1), scaled(-2)))],
});

async function expectWhole(model) {
  const text = await saveModel(model);
  const again = await loadModel(text);
  expect(again.structure).toEqual(model.structure);
  expect(tessellate(again, { rate: 4 })).toEqual(tessellate(model, { rate: 4 }));
  expect(await saveModel(again)).toBe(text);
  return JSON.parse(text);
}

test.each(Object.entries(SOLIDS))('a %s is saved as its faces', async (_, { part, area, volume }) => {
  const model = await loadBrep(part);
  expect(inspect(model)).toMatchObject({ area: expect.closeTo(area, 3), volume: expect.closeTo(volume, 3) });
  const [saved] = (await expectWhole(model)).brep.parts;
  expect(saved.faces.map(({ surface }) => surface.type)).toEqual(part.faces.map(({ surface }) => surface.type));
  expect(saved.edges).toEqual(JSON.parse(JSON.stringify(part.edges ?? [])));
});

test('parts keep their names, colours and places', async () => {
  const { brep } = await expectWhole(await loadBrep(pegs(), SOLIDS['whole torus'].part));
  expect(brep.parts[0]).toMatchObject(JSON.parse(JSON.stringify(pegs())));
});

test('a composite curve is saved as its pieces', async () => {
  const [low, high] = SOLIDS.cylinder.part.edges;
  const curves = [
    [0, 1],
    [1, 2 * Math.PI],
  ].map((angles) => ({ ...low.curve, angles }));
  const edges = [{ ...low, curve: { type: 'composite', curves } }, high];
  expect((await expectWhole(await loadBrep({ ...SOLIDS.cylinder.part, edges }))).brep.parts[0].edges).toEqual(edges);
});

test('a CAD model whose points have moved is saved as trimmed patches', async () => {
  const rest = await loadBrep(pegs(), SOLIDS['half a torus'].part);
  const saved = await expectWhole(rest.withPoints(rest.points.map((x) => 1.5 * x + 1)));
  expect(saved).toMatchObject({ patches: { 0: { kind: 'trimmed' } }, parts: { length: 2 } });
});

test('an assembly of other patches is saved whole', async () => {
  await expectWhole(assemble(await mixedParts()));
});

test.each([
  [(part) => (part.faces[1].surface.type = 'blob'), 'syntax', /part 1: faces: face 2: surface: type: expected one of/],
  [(part) => (part.faces[1].surface.radius = -1), 'bad-number', /radius: it must be above 0/],
  [(part) => (part.faces[1].surface.x = [0, 0, 1]), 'bad-geometry', /right angles/],
  [(part) => (part.faces[1].surface.axis = [0, 0, 2]), 'bad-geometry', /axis: its length must be 1/],
  [(part) => (part.faces[0].loops = [[[2, 0]]]), 'bad-index', /loop 1: entry 1: "2" is not an index/],
  [(part) => (part.faces[0].loops = [[]]), 'bad-geometry', /at least one edge/],
  [(part) => (part.faces[0].body = 2), 'bad-index', /body/],
  [(part) => (part.faces[0].reversed = 'no'), 'syntax', /true or false/],
  [(part) => (part.edges[1].end = 7), 'bad-index', /edge 2: end/],
  [(part) => (part.edges[0].curve.angles = [0, 1e9]), 'bad-geometry', /two turns/],
  [(part) => (part.edges[0].curve = { type: 'composite', curves: [] }), 'bad-geometry', /at least one curve/],
  [(part) => (part.edges[0].curve = { type: 'nurbs', degree: 1, knots: [0, 1], points: [] }), 'bad-knots', /curve/],
  [(part) => (part.vertices[0] = [0, null, 0]), 'bad-number', /vertex 1/],
  [(part) => (part.placements[0].matrix[0] = 0), 'bad-geometry', /placement 1: matrix: it is singular/],
  [(part) => (part.placements[0].matrix[3] = 5), 'bad-geometry', /column-major/],
  [(part) => (part.faces = []), 'empty', /no faces/],
])('bad faces are refused: %s', async (spoil, code, message) => {
  const part = JSON.parse(JSON.stringify(pegs()));
  spoil(part);
  await expect(loadModel(brepText(part))).rejects.toEqual(failure(code, message));
});

test.each([
  [(file) => delete file.topology, /needs a topology/],
  [(file) => file.parts.pop(), /every patch/],
  [(file) => file.parts.reverse(), /part 1: patches: the range must rise from 0/],
  [(file) => (file.patches[0].group = 1), /group of another part/],
  [
    (file) => (
      file.parts[0].patches[1]--,
      file.parts[1].patches[0]--,
      (file.patches[file.parts[1].patches[0]].group = 1)
    ),
    /part 2: its edges/,
  ],
  [(file) => file.patches[0].top.pop(), /patch 1: top: expected a list of 6/],
])('bad parts and trims are refused: %s', async (spoil, message) => {
  const rest = await loadBrep(SOLIDS.cylinder.part, SOLIDS['whole torus'].part);
  const file = JSON.parse(await saveModel(rest.withPoints(rest.points)));
  spoil(file);
  await expect(loadModel(JSON.stringify(file))).rejects.toThrow(message);
});
