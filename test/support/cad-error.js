// How far a mesh lies from the CAD faces that it was made from, judged on the file's own surfaces and curves.
import { trackPoint, trackSteps } from '../../src/curves/track.ts';
import { tessellate } from '../../src/index.ts';
import { IDENTITY } from '../../src/math/affine.ts';
import { addScaled, clamp, distance, dot, length, pointAt, reject, sub } from '../../src/math/vec3.ts';
import { modelOfBrep } from '../../src/surfacing/trimming/index.ts';
import { sheetPoint } from '../../src/surfacing/trimming/sheet.ts';
import { sheetOf } from '../../src/surfacing/trimming/sheets.ts';
import { finish } from '../../src/steps.ts';

/** The distance to a whole surface: in closed form where there is one, and otherwise by a search. */
function distanceTo(surface, points, size) {
  if (!surface.frame) {
    const sheet = sheetOf(surface, { points, size }, { joining: 1e-6 * size, fit: 1e-6 * size });
    let hint;
    const gapFrom = (point, start) => distance(point, sheetPoint(sheet, ...(hint = sheet.locate(point, start))));
    return (point, enough) => {
      const gap = gapFrom(point, hint);
      return gap < enough ? gap : Math.min(gap, gapFrom(point));
    };
  }
  const { type, frame, radius, angle = 0, major, minor } = surface;
  return (point) => {
    const arm = sub(point, frame.origin);
    const [out, up] = [length(reject(arm, frame.z)), dot(arm, frame.z)];
    if (type === 'plane') return Math.abs(up);
    if (type === 'sphere') return Math.abs(length(arm) - radius);
    if (type === 'torus') return Math.min(...[major, -major].map((own) => Math.abs(Math.hypot(out - own, up) - minor)));
    return Math.abs(out - Math.abs(radius + up * Math.tan(angle))) * Math.cos(angle);
  };
}

function distanceToSegment(point, [a, b]) {
  const chord = sub(b, a);
  return distance(point, addScaled(a, chord, clamp(dot(sub(point, a), chord) / dot(chord, chord) || 0)));
}

const SHARES = [
  [1 / 3, 1 / 3],
  [0.5, 0],
  [0, 0.5],
  [0.5, 0.5],
];

/** For each face alone: how far its triangles lie from its surface, its edges from its mesh's border, and from its surface. */
export function faceErrors({ parts, tolerance: own }, tolerance) {
  return parts.flatMap((part) =>
    part.faces.map((face) => {
      const alone = { ...part, placements: [{ name: '', map: IDENTITY }], faces: [face] };
      const model = finish(modelOfBrep({ parts: [alone], tolerance: own }, { strict: true }, []));
      const { positions, indices } = tessellate(model, { tolerance });
      const used = face.loops.flat().filter((edge, _, all) => !all.includes(edge ^ 1));
      const points = used.flatMap((edge) => {
        const { curve } = part.edges[edge >> 1];
        return trackSteps(curve, 7).map((t) => trackPoint(curve, t));
      });
      const gapOf = distanceTo(face.surface, points, model.size);
      const sides = new Map();
      let surface = 0;
      for (let at = 0; at < indices.length; at += 3) {
        const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, indices[at + k]));
        for (const [s, t] of SHARES)
          surface = Math.max(surface, gapOf(addScaled(addScaled(a, sub(b, a), s), sub(c, a), t), tolerance));
        for (const [k, ends] of [
          [a, b],
          [b, c],
          [c, a],
        ].entries()) {
          const [from, to] = [indices[at + k], indices[at + ((k + 1) % 3)]];
          if (!sides.delete(`${to} ${from}`)) sides.set(`${from} ${to}`, ends);
        }
      }
      const border = [...sides.values()];
      const worst = (measure) => points.reduce((most, point) => Math.max(most, measure(point)), 0);
      return {
        label: face.label,
        surface,
        edge: worst((point) =>
          border.reduce((least, side) => Math.min(least, distanceToSegment(point, side)), Infinity),
        ),
        gap: worst((point) => gapOf(point, 0)),
      };
    }),
  );
}
