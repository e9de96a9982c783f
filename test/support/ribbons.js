// Judges of the surfaces that are made of ribbons.
import { expect } from 'vitest';
import { tessellate } from '../../src/index.ts';
import { bucket } from '../../src/math/buckets.ts';
import { DEGREE } from '../../src/math/vec3.ts';
import { UseIndex } from '../../src/model/topology.ts';
import { measureJoins } from '../../src/operations/joins.ts';
import { locate, patchJet } from '../../src/patches/evaluate.ts';
import { sidePoint } from '../../src/patches/kind.ts';
import { spanCurvatures } from '../../src/patches/normal.ts';
import { pointsOf } from './measure.js';

export const faceCount = (model) => model.source.faces(model.points).filter(({ isFilled }) => isFilled).length;

export const radialError = (model) =>
  pointsOf(tessellate(model, { rate: 12 }).positions).reduce(
    (most, point) => Math.max(most, Math.abs(Math.hypot(...point) - 1)),
    0,
  );

/** No gap, no crease and no kink; and unless it has a border, no open edge. */
export function expectSmooth(model, { isClosed = true } = {}) {
  const joins = measureJoins(model);
  expect(joins.some(({ patches }) => patches !== 2)).toBe(!isClosed);
  expect(Math.max(...joins.map(({ gap }) => gap.value))).toBeLessThan(1e-12);
  expect(Math.max(...joins.map(({ kink }) => kink.value)) * DEGREE).toBeLessThan(1e-10);
}

export function curvaturesAt(model, patch, u, v) {
  const { program, record, s, t } = locate(model.spans(patch), u, v);
  return spanCurvatures(program, record, s, t, patchJet(model.spans(patch), u, v));
}

/** The greatest jump of a principal curvature across any edge. */
export function curvatureJump(model) {
  const uses = new UseIndex(model.structure.topology);
  const jumps = [...model.structure.topology.edgeKind.keys()].flatMap((edge) =>
    [0.1, 0.45, 0.9].flatMap((t) => {
      const [a, b = a] = Array.from(bucket(uses.ofEdge, edge), (use) =>
        curvaturesAt(model, uses.side[use] >> 2, ...sidePoint(uses.side[use] & 3, uses.sideParameter(use, t))),
      );
      return a.map((curvature, k) => Math.abs(curvature - b[k]));
    }),
  );
  return Math.max(...jumps);
}
