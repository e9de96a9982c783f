// A whole patch as a trimmed surface, which every system reads. Its boundary is given in space and in parameters.
import { reverseTrack } from '../../curves/track.js';
import type { Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepPart } from '../../model/brep.js';
import { transposed } from '../../operations/brep/clamp.js';
import type { OutlinedFace } from '../../operations/brep/faces.js';
import { isUntrimmed } from '../../operations/brep/patch-nurbs.js';
import { shellsOf } from '../../operations/brep/shells.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import { STATUS, type Entities, type Entry, type Pointer } from './write-entities.js';
import { writeCurve, writeLine, writeNet } from './write-geometry.js';

/** Tells a reader that both forms of a boundary are as good. */
const EITHER_FORM = 3;

type WholePatch = OutlinedFace & { surface: NurbsSurface };

/** Whether a body is best written patch by patch. A CAD solid of several faces is not, since it would come apart. */
export function arePatches(part: BrepPart, faces: OutlinedFace[], tolerance: number): faces is WholePatch[] {
  if (faces.every(({ outline }) => outline)) return true;
  const hasSolid = shellsOf(faces).some((shell) => shell.isClosed && shell.faces.length > 1);
  return !hasSolid && faces.every((face) => isUntrimmed(part, face, tolerance));
}

const writeComposite = (out: Entities, curves: Pointer[], entry?: Entry): Pointer =>
  curves.length === 1 ? curves[0] : out.add(102, [curves.length, ...curves], entry);

export function writePatch(out: Entities, edges: readonly BrepEdge[], face: WholePatch, entry: Entry): Pointer {
  // A trimmed surface has no flag to reverse it.
  const surface = writeNet(out, face.isReversed ? transposed(face.surface) : face.surface);
  // Readers take a boundary that is all seams for one of no area. Without any, the surface's own is meant.
  if (!face.outline || face.loops[0].every((directed, _, all) => all.includes(directed ^ 1)))
    return out.add(144, [surface, 0, 0, 0], entry);
  const corners = face.outline.map(([u, v]): Vec3 => (face.isReversed ? [v, u, 0] : [u, v, 0]));
  const parametric = { status: STATUS.parametric };
  const lines = corners.slice(1).map((end, i) => writeLine(out, [corners[i], end], parametric));
  const curves = face.loops[0].map((directed) => {
    const { curve } = edges[directed >> 1];
    return writeCurve(out, directed & 1 ? reverseTrack(curve) : curve);
  });
  const forms = [writeComposite(out, lines, parametric), writeComposite(out, curves)];
  return out.add(144, [surface, 1, 0, out.add(142, [0, surface, ...forms, EITHER_FORM])], entry);
}
