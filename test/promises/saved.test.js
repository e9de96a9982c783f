// The second promise: a saved model opens for ever, as the same surface.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { modelOf, openDesign } from '../../demos/modeller/design.ts';
import { CODECS } from '../../src/formats/json/patches.ts';
import { FORMAT_VERSION } from '../../src/formats/json/read.ts';
import { closestPoint, evaluate, loadModel, tessellate } from '../../src/index.ts';
import { pointAt } from '../../src/math/vec3.ts';
import { expectNear } from '../support/expect.js';
import { faultsOf, SOUND } from '../support/measure.js';
import { range } from '../support/shapes.js';

const SAVED = fileURLToPath(new URL('saved/', import.meta.url));
const names = readdirSync(SAVED).flatMap((version) =>
  readdirSync(SAVED + version).flatMap((name) => (name.endsWith('.json') ? `${version}/${name}` : [])),
);
const textOf = (name) => readFileSync(SAVED + name, 'utf8');

/** One is near a corner, where caps and blends differ. */
const PLACES = [
  [0.03, 0.05],
  [0.41, 0.67],
  [0.9, 0.2],
];

/** How far a later release may stray, as a share of the size. A file without patches is cut or filled anew. */
const slackOf = ({ patches, cage }) => (cage ? 2e-5 : patches ? 1e-11 : 1e-5);

/** Up to `most` indices below `count`, evenly spread. */
const someOf = (count, most) => range(Math.min(count, most)).map((i, _, all) => Math.floor((i * count) / all.length));
const rounded = (_, x) => (typeof x === 'number' ? Number(x.toPrecision(13)) : x);

function factsOf(model, mesh, file) {
  const { open, ...faults } = faultsOf(mesh);
  expect({ ...faults, open: 0 }).toEqual(SOUND);
  return {
    closed: open === 0,
    groups: model.groups,
    parts: model.parts.map(({ name, placements }) => ({ name, placements })),
    ...(file.patches && { patchCount: model.patchCount, pointCount: model.points.length / 3 }),
  };
}

function samplesOf(model) {
  return someOf(model.patchCount, 8).flatMap((patch) =>
    PLACES.map((place) => {
      const { positions, normals } = evaluate(model, [patch, ...place], { placement: 0 });
      return { query: [patch, ...place], position: [...positions], normal: [...normals] };
    }),
  );
}

/** Each vertex as its group and colour. Where the file fixes the patches, its place and texture coordinates too. */
const verticesOf = ({ positions, uvs, colors, indices, groups }, file) =>
  groups.flatMap(({ start, count }, group) =>
    Array.from(indices.subarray(start, start + count), (i) => [
      group,
      ...(colors ? pointAt(colors, i) : []),
      ...(file.patches ? [...pointAt(positions, i), uvs[2 * i], uvs[2 * i + 1]] : []),
    ]),
  );

/** What a file gave when it was added: a line of facts, and one for each sample and vertex. It is never written again. */
function recordOf(name, model, mesh, file) {
  const path = SAVED + name.replace(/json$/, 'record');
  if (process.env.PATCHLOOM_PROMISE && !existsSync(path)) {
    const vertices = verticesOf(mesh, file);
    const some = someOf(vertices.length, 13).map((i) => ({ vertex: vertices[i] }));
    const lines = [...samplesOf(model), ...some].map((line) => JSON.stringify(line, rounded));
    writeFileSync(path, [JSON.stringify(factsOf(model, mesh, file)), ...new Set(lines), ''].join('\n'));
  }
  const [facts, ...rest] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return {
    facts,
    samples: rest.filter(({ query }) => query),
    vertices: rest.flatMap(({ vertex }) => (vertex ? [vertex] : [])),
  };
}

function expectSurface(model, samples, file) {
  expect(samples.length).toBeGreaterThanOrEqual(PLACES.length);
  for (const { query, position, normal } of samples) {
    const { positions, normals } = file.patches ? evaluate(model, query, { placement: 0 }) : {};
    const found = positions ? { position: positions, normal: normals } : closestPoint(model, position);
    expectNear(found.position, position, slackOf(file) * model.size);
    expectNear(found.normal, normal, 500 * slackOf(file));
  }
}

test.each(names)('%s opens as it did', async (name) => {
  const [file, model] = [JSON.parse(textOf(name)), await loadModel(textOf(name), { name })];
  const mesh = tessellate(model, { rate: 1 });
  const { facts, samples, vertices } = recordOf(name, model, mesh, file);
  expect(JSON.parse(JSON.stringify(factsOf(model, mesh, file)))).toEqual(facts);
  expectSurface(model, samples, file);
  const present = verticesOf(mesh, file);
  const isKept = (vertex) => present.some((own) => vertex.every((x, k) => Math.abs(x - own[k]) < 1e-4));
  expect(vertices.filter((vertex) => !isKept(vertex))).toEqual([]);
  if (!file.design) return;
  const design = await openDesign(new TextEncoder().encode(JSON.stringify(file, null, 2)).buffer, { name });
  expect([design.input, design.options]).toEqual([file.design.input, file.design.options]);
  expectSurface(modelOf(design), samples, {});
});

test('every kind and every form has a file of the present version', () => {
  const files = names.filter((name) => name.startsWith(`${FORMAT_VERSION}/`)).map((name) => JSON.parse(textOf(name)));
  const kinds = new Set(files.flatMap(({ patches = [] }) => patches.map(({ kind }) => kind)));
  expect([...kinds].sort()).toEqual([...Object.keys(CODECS), 'subdivision'].sort());
  expect(files.flatMap(Object.keys)).toEqual(
    expect.arrayContaining(['cage', 'brep', 'parts', 'solids', 'curves', 'design', 'topology', 'up', 'accuracy']),
  );
});

test('no record has lost its file', () => {
  const records = readdirSync(SAVED, { recursive: true }).filter((name) => name.endsWith('.record'));
  expect(records).toHaveLength(names.length);
});
