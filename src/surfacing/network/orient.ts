import { groupsOf } from '../../math/lists.js';
import { areaVector, dot, length, mean, sub } from '../../math/vec3.js';
import { orientFaces, type Contact } from '../../model/orient.js';
import { reverseLoop } from './graph.js';
import type { Shape } from './shapes.js';

/** Turns faces to agree with their neighbours. A part that bulges faces outwards; a flat one follows its first curve. */
export function orientLoops(loops: number[][], shapes: Shape[]): number[][] {
  const users = new Map<number, [face: number, step: number]>();
  const contacts: Contact[] = [];
  loops.forEach((loop, face) => {
    for (const step of loop) {
      const other = users.get(step >> 1);
      if (other) contacts.push([other[0], face, other[1] === step]);
      else users.set(step >> 1, [face, step]);
    }
  });
  const { turned, part } = orientFaces(loops.length, contacts);
  const agreed = loops.map((loop, face) => (turned[face] ? reverseLoop(loop) : loop));
  return groupsOf(agreed, (_, face) => part[face]).flatMap((members) => {
    const outlines = members.map((loop) => loop.flatMap((step) => shapes[step].samples.slice(1)));
    const middle = mean(outlines.map(mean));
    const cones = outlines.map((outline) => [areaVector(outline), sub(mean(outline), middle)]);
    const volume = cones.reduce((total, [area, offset]) => total + dot(area, offset), 0);
    const isFlat =
      Math.abs(volume) <= 1e-3 * cones.reduce((total, [area, offset]) => total + length(area) * length(offset), 0);
    const isTurned = isFlat ? members.flat().reduce((a, b) => Math.min(a, b)) % 2 === 1 : volume < 0;
    return members.map((loop) => {
      const steps = isTurned ? reverseLoop(loop) : loop;
      const first = steps.indexOf(Math.min(...steps));
      return [...steps.slice(first), ...steps.slice(0, first)];
    });
  });
}
