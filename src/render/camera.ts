import { mat4d } from 'wgpu-matrix';
import { IDENTITY, mapPoint } from '../math/affine.js';
import { boxOf, centre, diagonal } from '../math/box.js';
import {
  add,
  addScaled,
  AXES,
  combine,
  cross,
  DEGREE,
  distance,
  dot,
  pointAt,
  scale,
  sub,
  unit,
  type Axis,
  type Vec3,
} from '../math/vec3.js';
import { assemblyOf, placedPatchCount } from '../model/assembly.js';
import { samplesOf } from '../model/bounds.js';
import type { Model } from '../model/model.js';

const HALF_ANGLE = 15 * DEGREE;

/** Points of the surface, or for a model too large to sample in a frame's time, the corners of its box. */
function outlineOf(model: Model): Vec3[] {
  const { min, max } = model.bounds;
  const [count, assembly] = [placedPatchCount(model.structure), assemblyOf(model.structure)];
  if (count > 4000)
    return [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [
      (k & 1 ? max : min)[0],
      (k & 2 ? max : min)[1],
      (k & 4 ? max : min)[2],
    ]);
  const points: Vec3[] = [];
  for (let patch = 0; patch < model.patchCount; patch++) {
    const spans = model.spans(patch);
    const xyz = samplesOf(spans, count * spans.records.length > 500 ? 1 : 4);
    for (const { map } of assembly?.parts[assembly.partOf(patch)].instances ?? [{ map: IDENTITY }])
      for (let i = 0; i < xyz.length / 3; i++) points.push(mapPoint(map, pointAt(xyz, i)));
  }
  return points;
}

/** A camera that orbits a point. All its arithmetic is f64, so it works far from the origin too. */
export class Camera {
  yaw = 35 * DEGREE;
  pitch = 22 * DEGREE;
  orthographic = false;
  target: Vec3 = [0, 0, 0];
  distance = 1;
  /** Default: the framed model's own, or else y. */
  up?: Axis;
  private ownUp?: Axis;
  private middle: Vec3 = [0, 0, 0];
  private size = 1;

  /** Right, up and backwards. */
  get axes(): [Vec3, Vec3, Vec3] {
    const back: Vec3 = [
      Math.sin(this.yaw) * Math.cos(this.pitch),
      Math.sin(this.pitch),
      Math.cos(this.yaw) * Math.cos(this.pitch),
    ];
    const right: Vec3 = [Math.cos(this.yaw), 0, -Math.sin(this.yaw)];
    const shift = 4 - AXES.indexOf(this.up ?? this.ownUp ?? 'y');
    const turned = (a: Vec3): Vec3 => [a[shift % 3], a[(shift + 1) % 3], a[(shift + 2) % 3]];
    return [turned(right), turned(cross(back, right)), turned(back)];
  }

  get eye(): Vec3 {
    return addScaled(this.target, this.axes[2], this.distance);
  }

  /** Half the height of the view at the target. */
  get halfHeight(): number {
    return this.distance * Math.tan(HALF_ANGLE);
  }

  /** Steps back until all of some models is in view. */
  frame(shown: Model | Model[], aspect: number, margin = 1.12): void {
    const models = [shown].flat();
    this.ownUp = models[0].structure.up;
    const box = boxOf(models.flatMap(({ bounds }) => [...bounds.min, ...bounds.max]));
    this.target = this.middle = centre(box);
    this.size = diagonal(box);
    this.distance = 1e-3 * this.size;
    const [right, up, back] = this.axes;
    for (const sample of models.flatMap(outlineOf)) {
      const point = sub(sample, this.target);
      const spread = Math.max(Math.abs(dot(point, right)) / aspect, Math.abs(dot(point, up)));
      this.distance = Math.max(this.distance, dot(point, back) + (margin * spread) / Math.tan(HALF_ANGLE));
    }
  }

  /** Slides the target along the line of sight to the depth of a point. The picture stays the same. */
  focusOn(point: Vec3): void {
    const back = this.axes[2];
    const shift = dot(sub(point, this.target), back);
    this.target = addScaled(this.target, back, shift);
    if (!this.orthographic) this.distance -= shift;
  }

  /** From coordinates relative to `origin` to clip space. */
  viewProjection(aspect: number, origin: Vec3 = [0, 0, 0]): Float64Array {
    const { halfHeight } = this;
    const [away, eye] = [distance(this.eye, this.middle), sub(this.eye, origin)];
    const view = mat4d.lookAt([...eye], [...sub(eye, scale(this.axes[2], this.size))], [...this.axes[1]]);
    const projection = this.orthographic
      ? mat4d.ortho(
          -aspect * halfHeight,
          aspect * halfHeight,
          -halfHeight,
          halfHeight,
          -away - this.size,
          away + this.size,
        )
      : mat4d.perspective(2 * HALF_ANGLE, aspect, Math.max(away - this.size, this.distance / 50), away + this.size);
    return mat4d.multiply(projection, view);
  }

  /** The ray through a point of the view, whose coordinates run from -1 to 1. */
  ray(x: number, y: number, aspect: number): { origin: Vec3; direction: Vec3 } {
    const [right, up, back] = this.axes;
    const through = add(this.target, combine(right, x * aspect * this.halfHeight, up, y * this.halfHeight));
    const origin = this.orthographic ? addScaled(through, back, distance(through, this.middle) + this.size) : this.eye;
    return { origin, direction: unit(sub(through, origin)) };
  }
}
