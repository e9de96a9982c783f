import occtImport from 'occt-import-js';
import { beforeAll, describe, expect, test } from 'vitest';
import { contentOf, edgeFaultsOf, expectShape } from '../support/cad-checks.js';
import { SHAPES } from '../support/iges-shapes.js';
import { igesOf, measuresOf } from '../support/iges.js';

let occt;
beforeAll(async () => {
  occt = await occtImport({ print() {}, printErr() {} });
});

describe.each(Object.entries(SHAPES))('%s', (_, shape) => {
  const text = igesOf(shape.build);

  test('is read as one body, with nothing left over', () => {
    const { brep, curves, warnings } = contentOf(text);
    const [part] = brep.parts;
    expect({ warnings, curves: curves(), bodies: part.bodies.length }).toEqual({ warnings: [], curves: [], bodies: 1 });
    const { free, misused } = edgeFaultsOf(part);
    expect({ isClosed: free === 0, misused }).toEqual({ isClosed: 'volume' in shape, misused: 0 });
    if (shape.types) expect([...new Set(part.faces.map(({ surface }) => surface.type))].sort()).toEqual(shape.types);
  });

  test('has the area and the volume of its closed form', () => expectShape(text, shape, { strict: true }));

  if (shape.peer !== false)
    test('has that area in occt-import-js too', () => {
      const detail = { linearDeflectionType: 'absolute_value', linearDeflection: 0.002, angularDeflection: 0.1 };
      const { meshes } = occt.ReadIgesFile(new TextEncoder().encode(text), detail);
      const areas = meshes.map(
        ({ attributes, index }) => measuresOf({ positions: attributes.position.array, indices: index.array }).area,
      );
      expect(areas.reduce((a, b) => a + b, 0) / shape.area).toBeCloseTo(1, 2);
    });
});
