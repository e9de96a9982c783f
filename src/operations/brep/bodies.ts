// The shells of a model's patches as bodies: a closed one is a solid, or a void in one if it faces inwards.
import { listed } from '../../errors.js';
import { distanceToBox, emptyBox, growBox, type Box } from '../../math/box.js';
import { cross, dot, pointAt, sub } from '../../math/vec3.js';
import type { BrepBody } from '../../model/brep.js';
import type { Model } from '../../model/model.js';
import { patchJet, patchPoint } from '../../patches/evaluate.js';
import { DU, DV, POSITION } from '../../patches/kind.js';
import { withLoopsReversed, type OutlinedFace } from './faces.js';
import { shellsOf, type Shell } from './shells.js';

export interface PatchFace extends OutlinedFace {
  patch: number;
}

export function bodiesOf(model: Model, given: PatchFace[]): { bodies: BrepBody[]; faces: OutlinedFace[] } {
  const [bodies, faces]: [BrepBody[], OutlinedFace[][]] = [[], []];
  const nameOf = (shell: Shell<PatchFace>): string => {
    const names = shell.faces.map(({ patch }) => model.groups[model.structure.patchGroup[patch]].name);
    return listed([...new Set(names)].filter(Boolean), 4);
  };
  const add = (own: OutlinedFace[], body: number): number => {
    faces.push(own.map((face) => ({ ...face, body })));
    return body;
  };
  const newBody = (name: string): number => bodies.push({ name }) - 1;

  const shells = shellsOf(given);
  const closed = shells.filter(({ isClosed }) => isClosed).map((shell) => ({ shell, ...extentOf(model, shell) }));
  const solids: { box: Box; body: number }[] = [];
  for (const { shell, volume, box } of closed.sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume))) {
    const holds = (solid: { box: Box }): boolean =>
      [box.min, box.max].every((corner) => distanceToBox(solid.box, corner) === 0);
    const outer = volume < 0 ? solids.findLast(holds) : undefined;
    if (outer) add(shell.faces, outer.body);
    else
      solids.push({ box, body: add(volume < 0 ? shell.faces.map(turnedOver) : shell.faces, newBody(nameOf(shell))) });
  }
  const sheets = new Map<string, number>();
  for (const shell of shells.filter(({ isClosed }) => !isClosed)) {
    const name = nameOf(shell);
    sheets.set(name, add(shell.faces, sheets.get(name) ?? newBody(name)));
  }
  return { bodies, faces: faces.flat() };
}

const turnedOver = (face: OutlinedFace): OutlinedFace => ({ ...withLoopsReversed(face), isReversed: true });

/** A closed shell's box and signed volume, roughly. */
function extentOf(model: Model, { faces }: Shell<PatchFace>): { volume: number; box: Box } {
  const [box, origin] = [emptyBox(), patchPoint(model.spans(faces[0].patch), 0, 0)];
  const steps = Math.max(4, Math.ceil(32 / Math.sqrt(faces.length)));
  let volume = 0;
  for (const { patch } of faces) {
    for (let at = 0; at < steps * steps; at++) {
      const jet = patchJet(model.spans(patch), ((at % steps) + 0.5) / steps, (Math.floor(at / steps) + 0.5) / steps);
      const point = pointAt(jet, POSITION);
      growBox(box, point);
      volume += dot(sub(point, origin), cross(pointAt(jet, DU), pointAt(jet, DV))) / (3 * steps * steps);
    }
  }
  return { volume, box };
}
