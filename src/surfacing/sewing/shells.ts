// Turns the faces of each shell one way, closed shells outwards and voids inwards.
import { roughBox } from '../../curves/track-shape.js';
import { centre, type Box } from '../../math/box.js';
import { buildBoxTree, searchBoxTree } from '../../math/box-tree.js';
import { cross, dot, length, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import { COARSE, FINE, polygonOfLoop, volumeUnder } from './volume.js';

export interface Shell {
  faces: number[];
  isClosed: boolean;
  /** How many of its faces no longer face as the file had them. */
  turned: number;
}

export function turnFace(face: BrepFace): void {
  face.isReversed = !face.isReversed;
  face.loops = face.loops.map((loop) => loop.map((directed) => directed ^ 1).reverse());
}

function turnShell({ faces }: BrepPart, shell: Shell): void {
  for (const face of shell.faces) turnFace(faces[face]);
  shell.turned = shell.faces.length - shell.turned;
}

/** Makes neighbours agree, in place, each shell facing as most of its faces did. */
export function consistentShells(part: BrepPart): Shell[] {
  const { faces } = part;
  /** For each edge, twice a face that uses it, plus 1 if it ran against it. */
  const uses = part.edges.map((): number[] => []);
  faces.forEach(({ loops }, face) => {
    for (const directed of loops.flat()) uses[directed >> 1].push(2 * face + (directed & 1));
  });
  const isSeen = new Uint8Array(faces.length);
  const shells: Shell[] = [];
  for (let first = 0; first < faces.length; first++) {
    if (isSeen[first]) continue;
    isSeen[first] = 1;
    const shell = { faces: [first], isClosed: true, turned: 0 };
    for (const face of shell.faces) {
      for (const directed of faces[face].loops.flat()) {
        shell.isClosed &&= uses[directed >> 1].length > 1;
        for (const use of uses[directed >> 1]) {
          if (isSeen[use >> 1]) continue;
          isSeen[use >> 1] = 1;
          shell.faces.push(use >> 1);
          if ((use & 1) !== (directed & 1)) continue;
          turnFace(faces[use >> 1]);
          shell.turned++;
        }
      }
    }
    if (2 * shell.turned > shell.faces.length) turnShell(part, shell);
    shells.push(shell);
  }
  return shells;
}

const edgesOf = ({ faces }: BrepPart, shell: Shell): number[] =>
  shell.faces.flatMap((face) => faces[face].loops.flat()).map((directed) => directed >> 1);

/** How often a shell of flat faces goes round a point, by the solid angles of its loops. */
function windingAbout(part: BrepPart, shell: Shell, point: Vec3): number {
  let total = 0;
  for (const loop of shell.faces.flatMap((face) => part.faces[face].loops)) {
    const rays = polygonOfLoop(part, loop).map((corner) => sub(corner, point));
    for (let i = 2; i < rays.length; i++) {
      const [a, b, c] = [rays[0], rays[i - 1], rays[i]];
      const [p, q, r] = [length(a), length(b), length(c)];
      total += Math.atan2(dot(a, cross(b, c)), p * q * r + dot(a, b) * r + dot(b, c) * p + dot(c, a) * q);
    }
  }
  return total / (2 * Math.PI);
}

const holds = (outer: Box, inner: Box): boolean =>
  [0, 1, 2].every((k) => outer.min[k] < inner.min[k] && inner.max[k] < outer.max[k]);

/** Only a thin shell, whose faces' shares nearly cancel, needs a close look. */
function volumeOf(part: BrepPart, shell: Shell, box: Box): number {
  const apex = Number.isFinite(box.min[0]) ? centre(box) : ZERO;
  const sharesAt = (density: number): number[] =>
    shell.faces.map((face) => volumeUnder(part, part.faces[face], apex, density));
  const total = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  const [shares, [x, y, z]] = [sharesAt(COARSE), sub(box.max, box.min)];
  const isPlain = Math.abs(total(shares)) > Math.max(0.5 * total(shares.map(Math.abs)), 0.05 * Math.abs(x * y * z));
  return total(isPlain ? shares : sharesAt(FINE));
}

/** Turns closed shells outwards, in place, and then voids inwards. Returns the shell round each void. */
export function faceOutwards(part: BrepPart, shells: readonly Shell[]): Map<Shell, Shell> {
  const closed = shells.filter((shell) => shell.isClosed);
  const boxes = closed.map((shell) => roughBox(new Set(edgesOf(part, shell).map((edge) => part.edges[edge].curve))));
  const volumes = closed.map((shell, i) => {
    const volume = volumeOf(part, shell, boxes[i]);
    if (volume < 0) turnShell(part, shell);
    return Math.abs(volume);
  });

  const hosts = new Map<Shell, Shell>();
  const bounded = closed.flatMap((_, i) => (Number.isFinite(boxes[i].min[0]) ? i : []));
  if (bounded.length < 2) return hosts;
  const tree = buildBoxTree(boxes, [...bounded]);
  const isInside = (inner: Shell, outer: Shell): boolean => {
    if (part.faces[inner.faces[0]].body !== part.faces[outer.faces[0]].body) return false;
    // Among curved faces the file decides: it had all of one shell facing in, and all of the other facing out.
    if (outer.faces.some((face) => part.faces[face].surface.type !== 'plane'))
      return inner.turned === inner.faces.length && outer.turned === 0;
    const corners = edgesOf(part, inner).map((edge) => part.vertices[part.edges[edge].start]);
    const some = corners.filter((_, i) => i % Math.ceil(corners.length / 8) === 0);
    return some.every((corner) => Math.abs(windingAbout(part, outer, corner) - 1) < 0.01);
  };
  for (const i of bounded.sort((a, b) => volumes[b] - volumes[a])) {
    let host = -1;
    const visit = (j: number): void => {
      if (volumes[j] > volumes[i] && !(volumes[host] < volumes[j]) && isInside(closed[i], closed[j])) host = j;
    };
    searchBoxTree(
      tree,
      (box) => (holds(box, boxes[i]) ? 0 : 1),
      () => 1,
      visit,
    );
    if (host >= 0 && !hosts.has(closed[host])) hosts.set(closed[i], closed[host]);
  }
  for (const shell of hosts.keys()) turnShell(part, shell);
  return hosts;
}
