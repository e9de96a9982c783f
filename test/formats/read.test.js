import { expect, test } from 'vitest';
import { evaluate, loadModel, saveModel, tessellate } from '../../src/index.ts';
import { expectNear, failure } from '../support/expect.js';
import { bezierOf, CUBE, house, jsonOf, objOf, RANDOM_KINDS, randomLoop, seeded } from '../support/shapes.js';

const OBJ = objOf(CUBE);
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const BPT = '1\n1 2\n0 0 0\n1 0 1\n2 0 0\n0 1 0\n1 1 1\n2 1 0\n';
const LOOP = randomLoop(seeded(1));
const FLAT = bezierOf(1, 1, (u, v) => [u, v, 0]);
const meshOf = async (content, name) => tessellate(await loadModel(content, { name }), { rate: 2 });

test('an ArrayBuffer reads as its text does', async () => {
  expect(await meshOf(new TextEncoder().encode(OBJ).buffer, 'a.OBJ')).toEqual(await meshOf(OBJ));
});

test('OBJ: negative indices, continued lines, comments and colours', async () => {
  const model = await loadModel(
    'v 0 0 0 1 0 0\nv 1e0 0 0 1 0 0 # right\nv 0 +1. 0 1 0 0\nusemtl Material #25\ng left wing\ns off\nf -3 \\\n -2 -1\n',
  );
  expect(model.groups).toEqual([{ name: 'left wing', material: 'Material #25' }]);
  expect([model.warnings, model.structure.patchColors.length]).toEqual([[], 12 * model.patchCount]);
  expect(tessellate(model, { rate: 2 }).positions).toEqual((await meshOf(`${TRIANGLE}f 1 2 3\n`)).positions);
});

test('BPT: v runs along each row', async () => {
  expectNear(evaluate(await loadModel(BPT), [0, 0.25, 0.5]).positions, [1, 0.25, 0.5], 1e-15);
});

test.each([
  ['a.obj', '', 'empty', /^a\.obj: the file is empty$/],
  ['a.obj', TRIANGLE, 'empty', /no faces or curves, only 3 vertices/],
  ['a.obj', 'solid cube\n', 'syntax', /line 1: "solid" is not an OBJ statement/],
  ['a.obj', `${TRIANGLE}f 1 2`, 'syntax', /line 4: a face needs at least 3/],
  ['a.obj', `${TRIANGLE}vt 0 0\nf 1/1 2/1 3`, 'syntax', /line 5: .*cut off/],
  ['a.obj', `${objOf({ ...house(9), faces: [] })}f 1 2 3`, 'syntax', /line 20: the file is cut off/],
  ['a.obj', `${TRIANGLE}f 1 2 4\n`, 'bad-index', /line 4: there is no vertex 4/],
  ['a.obj', `${TRIANGLE}f 0 1 2\n`, 'bad-index', /line 4: .*count from 1/],
  ['a.obj', `${TRIANGLE}f 1/1 2/1 3/1\n`, 'bad-index', /no texture vertex 1/],
  ['a.obj', `${OBJ}t crease 2/1/0 0 8 1\n`, 'bad-index', /line 15: there is no vertex 8/],
  ...['nan', '1e999', '0x10', '1,5,0'].map((word) => ['a.obj', `v 0 ${word} 0\n${OBJ}`, 'bad-number', /line 1: /]),
  ['a.obj', `${OBJ}surf 0 1 0 1 1 2 3 4\n`, 'syntax', /line 15: the file is cut off/],
  ['a.obj', LOOP.replace(/ \S+\n/, ' 0\n'), 'bad-weight', /line 19: weight 1 is 0/],
  ['a.obj', LOOP.slice(0, -4), 'syntax', /cut off before this curve's end/],
  ['a.obj', LOOP.replace('parm u 0 0', 'parm u 0'), 'bad-knots', /need 9 knots, not 8/],
  ['a.bpt', BPT.slice(0, -6), 'syntax', /line 7: the file is cut off in patch 1 of 1/],
  ['a.bpt', `${BPT}1 1\n`, 'syntax', /line 9: .*goes on/],
  ['a.bpt', BPT.replace('1 2', '1 26'), 'limit', /line 2: the degree/],
  ['a.json', jsonOf(FLAT).slice(0, -9), 'syntax', /cut off/],
  ['a.json', '{"asset":{}}', 'unsupported', /not a Patchloom model/],
  ['a.json', jsonOf(FLAT).replace('"version":1', '"version":2'), 'unsupported', /version "2"/],
  ['a.json', jsonOf(), 'empty', /no patches/],
  ['a.json', jsonOf(FLAT, { ...FLAT, weights: [1, 1, -1, 1] }), 'bad-weight', /patch 2: weights: weight 3 is -1/],
  ['a.json', jsonOf({ ...FLAT, points: FLAT.points.with(1, [0, NaN, 0]) }), 'bad-number', /patch 1: points: point 2/],
  ['a.json', jsonOf({ ...FLAT, weights: [1, 1e-160, 1, 1] }), 'bad-weight', /weight 2 is 1e-160; .*at least/],
  ['a.json', jsonOf({ ...FLAT, degree: [{ toString: 1 }, 1] }), 'limit', /the degree must be .*, not an object/],
  ['a.json', jsonOf({ ...FLAT, degree: [2, 1] }), 'syntax', /a list of 6, and found a list of 4/],
  ['a.json', jsonOf({ ...FLAT, kind: 'constructor' }), 'syntax', /kind: expected one of/],
  ['a.fbx', OBJ, 'unsupported', /\.fbx files cannot be read/],
])('refuses bad input %#: %s', async (name, text, code, message) => {
  await expect(loadModel(text, { name })).rejects.toEqual(failure(code, message));
});

test.each([
  ['augmented, Gordon form', /(?<="interval":)[\d.]+/, /interval: it must be at least/],
  ['nbg', /(?<="breaks":\[0,)/, /breaks: they must rise/, '1e-80,'],
])('a saved %s patch whose knots would overflow is refused', async (kind, place, message, tiny = '1e-80') => {
  const saved = await saveModel(await RANDOM_KINDS[kind](seeded(1)));
  await expect(loadModel(saved.replace(place, tiny))).rejects.toEqual(failure('bad-knots', message));
});

test('the saved form keeps topology, groups and textures exactly', async () => {
  const model = await loadModel(`mtllib a b.mtl\ng <roof>\nusemtl "tile"\n${objOf(house(5))}`, { creaseAngle: 80 });
  const saved = await saveModel(model);
  const again = await loadModel(saved);
  expect(tessellate(again, { rate: 3 })).toEqual(tessellate(model, { rate: 3 }));
  expect(await saveModel(again)).toBe(saved);
});
