import {
  add,
  addScaled,
  clamp,
  combine,
  cross,
  dot,
  length,
  perpendicular,
  reject,
  scale,
  turn,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { fillFace } from './fill.js';
import { scoreFill, type Score } from './score.js';
import { flatten } from './tangents.js';
import type { Face, Handle, Sector } from './wireframe.js';

/** A face's fill and score as they stand, with the gradient that prices a small change of that fill. */
export class FaceEnergy {
  score!: Score;
  private readonly fill: Float64Array;
  private readonly trial: Float64Array;
  private readonly gradient: Float64Array;

  constructor(private readonly face: Face) {
    this.fill = fillFace(face);
    this.trial = this.fill.slice();
    this.gradient = this.fill.slice();
    this.update();
  }

  update(): void {
    this.score = scoreFill(fillFace(this.face, this.fill), this.face.apex >= 0, this.gradient);
  }

  /** The change of the energy since `update`, to first order. */
  change(): number {
    const { fill, trial, gradient } = this;
    fillFace(this.face, trial);
    let total = 0;
    for (let i = 0; i < fill.length; i++) total += gradient[i] * (trial[i] - fill[i]);
    return total;
  }
}

const STEP = 1e-6;

/** Gradient descent with momentum on one sector's handle lengths, tangent angles and, if it is smooth, normal. */
export class SectorDescent {
  /** A crease belongs to the sector that it begins, and the last border to the one that it ends. */
  private readonly stretched: Handle[];
  private readonly turned: Handle[];
  private momentum: number[];
  private tiltMomentum = ZERO;

  constructor(private readonly sector: Sector) {
    const { node, handles, closed } = sector;
    const last = handles[handles.length - 1];
    const isOwned = closed || !node.sectors.some((other) => other.handles[0] === last);
    this.stretched = isOwned ? handles : handles.slice(0, -1);
    this.turned = !closed ? handles.slice(1, -1) : handles.length > 2 ? handles : [];
    this.momentum = new Array(this.stretched.length + this.turned.length).fill(0);
  }

  /** Measures the slope, and leaves the sector as it was. */
  measure(energyOf: (face: Face) => FaceEnergy): void {
    const { sector } = this;
    const slope = (faces: Face[]): number => {
      const value = faces.reduce((total, face) => total + energyOf(face).change(), 0) / STEP;
      return Number.isFinite(value) ? value : 0;
    };
    const probe = (handle: Handle, stretch: number, angle: number): number => {
      const { reach, tangent } = handle;
      handle.reach *= 1 + stretch;
      if (angle !== 0) handle.tangent = turn(tangent, sector.normal, angle);
      const value = slope(handle.faces);
      [handle.reach, handle.tangent] = [reach, tangent];
      return value;
    };
    const probeTilt = (direction: Vec3): Vec3 => {
      const [normal, tangents] = [sector.normal, sector.handles.map((handle) => handle.tangent)];
      this.tilt(scale(direction, STEP));
      const value = slope(sector.faces);
      sector.normal = normal;
      sector.handles.forEach((handle, j) => (handle.tangent = tangents[j]));
      return scale(direction, value);
    };

    const slopes = [
      ...this.stretched.map((handle) => probe(handle, STEP, 0)),
      ...this.turned.map((handle) => probe(handle, 0, STEP)),
    ];
    const x = perpendicular(sector.normal);
    const tiltSlope = sector.closed ? add(probeTilt(x), probeTilt(cross(sector.normal, x))) : ZERO;
    const damping =
      1 / (1 + Math.sqrt(slopes.reduce((total, value) => total + value * value, dot(tiltSlope, tiltSlope))));
    this.momentum = this.momentum.map((old, i) => old / 2 + slopes[i] * damping);
    this.tiltMomentum = combine(this.tiltMomentum, 0.5, tiltSlope, damping);
  }

  step(size: number): void {
    const { sector, stretched, turned, momentum } = this;
    if (length(this.tiltMomentum) > 0) this.tilt(scale(this.tiltMomentum, -size));
    stretched.forEach((handle, j) => (handle.reach = clamp(handle.reach * Math.exp(-size * momentum[j]), 0.03, 0.667)));
    turned.forEach(
      (handle, j) => (handle.tangent = turn(handle.tangent, sector.normal, -size * momentum[stretched.length + j])),
    );
  }

  private tilt(by: Vec3): void {
    const { sector } = this;
    sector.normal = unit(addScaled(sector.normal, reject(by, sector.normal), 1));
    for (const handle of sector.handles) handle.tangent = flatten(handle.tangent, sector.normal);
  }
}
