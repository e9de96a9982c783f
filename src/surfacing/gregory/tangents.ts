import {
  angle,
  clamp,
  combine,
  cross,
  DEGREE,
  dot,
  lasting,
  length,
  negate,
  perpendicular,
  reject,
  scale,
  signedAngle,
  turn,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { arcReach } from './sides.js';
import { chordOf, isSmooth, type Handle, type Node, type Sector, type Wireframe } from './wireframe.js';

/** Gives every handle a tangent and a length, and fits the normals to the creases. */
export function chooseTangents({ nodes }: Wireframe): void {
  for (const node of nodes) {
    if (!isSmooth(node)) followCreases(node);
    else if (node.handles.length === 2) passThrough(node.sectors[0]);
    else for (const handle of node.handles) handle.tangent = lasting(flatten(chordOf(handle), node.sectors[0].normal));
  }
  straightenGrids(nodes);
  for (const { handles } of nodes)
    for (const handle of handles) handle.reach = arcReach(chordOf(handle), handle.tangent);
}

/** The unit vector in the plane of `normal` nearest to `direction`. */
export function flatten(direction: Vec3, normal: Vec3): Vec3 {
  const flat = reject(direction, normal);
  return length(flat) > 1e-9 * length(direction) ? unit(flat) : perpendicular(normal);
}

/** The tangent, towards `a`, of a curve that comes in along `b` and leaves along `a`. */
function throughLine(a: Vec3, b: Vec3): Vec3 {
  const [lengthA, lengthB] = [length(a), length(b)];
  const blend = (power: number): Vec3 => unit(combine(a, lengthA ** -power, b, -(lengthB ** -power)), unit(a));
  const circle = blend(2);
  const swing = Math.max(length(reject(a, circle)), length(reject(b, circle))) / Math.min(lengthA, lengthB);
  return swing <= 1 ? circle : blend(2 * clamp(2 - swing));
}

function pair(a: Handle, b: Handle): void {
  a.tangent = throughLine(chordOf(a), chordOf(b));
  b.tangent = negate(a.tangent);
}

function passThrough(sector: Sector): void {
  pair(sector.handles[0], sector.handles[1]);
  sector.normal = flatten(sector.normal, sector.handles[0].tangent);
}

function followCreases({ handles, sectors, pinned }: Node): void {
  for (const handle of handles) handle.tangent = unit(chordOf(handle));
  const paired = new Set<Handle>();
  for (const { handles, faces, normal } of sectors) {
    const [a, b] = [handles[0], handles[faces.length]];
    if (paired.has(a) || paired.has(b)) continue;
    const bend = angle(a.tangent, negate(b.tangent));
    const standsUp = Math.abs(dot(unit(cross(a.tangent, b.tangent)), normal)) < Math.cos(30 * DEGREE);
    if (bend < 5 * DEGREE || (faces.length > 1 && !pinned && (bend < 65 * DEGREE || standsUp))) {
      pair(a, b);
      paired.add(a).add(b);
    }
  }
  for (const sector of sectors) {
    const [a, b] = [sector.handles[0].tangent, sector.handles[sector.faces.length].tangent];
    const across = cross(a, b);
    sector.normal =
      length(across) < 1e-9 ? flatten(sector.normal, a) : scale(unit(across), dot(across, sector.normal) < 0 ? -1 : 1);
    const inner = sector.handles.slice(1, -1);
    const upright = inner.some((handle) => length(reject(handle.tangent, sector.normal)) < 1e-6);
    const opening = (signedAngle(a, b, sector.normal) + 2 * Math.PI) % (2 * Math.PI);
    inner.forEach((handle, j) => {
      handle.tangent = upright
        ? turn(a, sector.normal, (opening * (j + 1)) / sector.faces.length)
        : flatten(handle.tangent, sector.normal);
    });
  }
}

/** Rounds the rings of a quad grid, by as much as both ends of an edge agree on, so that it gains no S-bend. */
function straightenGrids(nodes: Node[]): void {
  const wishes = nodes.map(({ handles, sectors: [{ closed, faces, normal }] }) => {
    if (!closed || faces.length !== 4 || faces.some((face) => face.handles.length !== 4)) return undefined;
    return handles.map((handle, j) => {
      const line = throughLine(chordOf(handle), chordOf(handles[(j + 2) % 4]));
      return signedAngle(handle.tangent, reject(line, normal), normal);
    });
  });
  for (const { index, handles, sectors } of nodes) {
    wishes[index]?.forEach((here, j) => {
      const { opposite } = handles[j];
      const there = -(wishes[opposite.node.index]?.[opposite.node.handles.indexOf(opposite)] ?? 0);
      if (here * there > 0)
        handles[j].tangent = lasting(
          turn(handles[j].tangent, sectors[0].normal, Math.abs(here) < Math.abs(there) ? here : there),
        );
    });
  }
}
