// Gives each edge of the source its role.
import { counted, PatchloomError, rounded } from '../../errors.js';
import { bucket } from '../../math/buckets.js';
import { angle, DEGREE, distance } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import { SideCurve } from '../../model/side-curve.js';
import { COLLAPSED, CREASE, UseIndex } from '../../model/topology.js';
import type { Steps } from '../../steps.js';
import type { Role, Source } from './edges.js';
import { normalAt, placeName, pointOf, spotOfUse, spotOn, type Spot } from './place.js';

/** A kink of fewer degrees is taken for an inexact smooth join, unless the edge is marked as a crease. */
const LEAST_CREASE = 0.5;
/** The normals round a pole are limits, and less exact. */
const LEAST_TIP = 3;
const SAMPLES = [0.03, 0.25, 0.5, 0.75, 0.97];

function refuse(model: Model, what: string, spot: Spot, cure: string): never {
  throw new PatchloomError('bad-geometry', `the surface ${what} at ${placeName(model, spot)}; ${cure}`);
}

function kinkOf(model: Model, uses: UseIndex, first: number, second: number): { degrees: number; spot: Spot } {
  const side = uses.side[second];
  let curve: SideCurve | undefined;
  return SAMPLES.map((t) => {
    const spot = spotOfUse(uses, first, t);
    const point = pointOf(model, spot);
    let across = spotOfUse(uses, second, t);
    // The two sides may follow the edge at slightly different speeds.
    if (distance(point, pointOf(model, across)) > 1e-9 * model.size) {
      curve ??= new SideCurve(model.spans(side >> 2), side & 3);
      across = spotOn(side, curve.nearest(point, uses.start(second), model.structure.topology.useEnd[second]).t);
    }
    return { degrees: angle(normalAt(model, spot), normalAt(model, across)) / DEGREE, spot };
  }).reduce((most, own) => (own.degrees > most.degrees ? own : most));
}

function checkKnotLines(model: Model, patch: number): void {
  const { breaks, creases } = model.spans(patch);
  for (const axis of [0, 1]) {
    const spotAt = (across: number, along: number): Spot => ({
      patch,
      u: axis ? along : across,
      v: axis ? across : along,
    });
    for (const at of breaks[axis].filter((_, k) => creases[axis][k])) {
      for (const along of SAMPLES) {
        const [before, after] = [at - 1e-9, at].map((across) => normalAt(model, spotAt(across, along)));
        const degrees = angle(before, after) / DEGREE;
        if (degrees > LEAST_CREASE)
          refuse(model, `has a crease of ${rounded(degrees)}° inside a patch`, spotAt(at, along), 'split it there');
      }
    }
  }
}

/** Refuses what has no offset: sharp creases, tips, branches and one-sided surfaces. */
export function* readSource(model: Model, maxCrease: number, warnings: string[]): Steps<Source> {
  const { edgeKind, useEdge } = model.structure.topology;
  const uses = new UseIndex(model.structure.topology);
  const roles: Role[] = [];
  const tips: Spot[] = [];
  let sharpest: ReturnType<typeof kinkOf> | undefined;
  for (let edge = 0; edge < edgeKind.length; edge++) {
    const [first, second, third] = bucket(uses.ofEdge, edge);
    const middle = (): Spot => spotOfUse(uses, first, 0.5);
    if (edgeKind[edge] === COLLAPSED) {
      const normals = SAMPLES.map((t) => normalAt(model, spotOfUse(uses, first, t)));
      if (normals.some((normal) => angle(normal, normals[0]) > LEAST_TIP * DEGREE)) tips.push(middle());
      roles.push('pole');
    } else if (second === undefined) roles.push('border');
    else {
      if (third !== undefined) refuse(model, 'branches', middle(), 'an offset needs at most two patches at an edge');
      if (useEdge[first] === useEdge[second]) refuse(model, 'turns over', middle(), 'an offset needs two sides');
      const kink = kinkOf(model, uses, first, second);
      const isCrease = kink.degrees > (edgeKind[edge] === CREASE ? 1e-3 : LEAST_CREASE);
      if (isCrease && !(sharpest && sharpest.degrees >= kink.degrees)) sharpest = kink;
      roles.push(isCrease ? 'crease' : 'smooth');
    }
    if (edge % 64 === 0) yield { done: edge / edgeKind.length, step: 'checking seams' };
  }
  if (sharpest) {
    const { degrees, spot } = sharpest;
    const cure = `round it, or raise maxCrease (--max-crease) from ${maxCrease}° to mitre it`;
    if (degrees > maxCrease + 1e-6) refuse(model, `has a crease of ${rounded(degrees)}°`, spot, cure);
    const count = counted(roles.filter((role) => role === 'crease').length, 'creased edge');
    warnings.push(`mitred ${count}, the sharpest of ${rounded(degrees)}° at ${placeName(model, spot)}`);
  }
  if (tips.length > 0) refuse(model, 'comes to a tip', tips[0], 'it has no normal there');
  for (let patch = 0; patch < model.patchCount; patch++) checkKnotLines(model, patch);
  return { model, uses, roles };
}
