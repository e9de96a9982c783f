// The B-rep entities of IGES, which share their edges and vertices: 186, 514, 510, 508, 504 and 502.
import {
  nearestOnTrack,
  partOfTrack,
  reverseTrack,
  trackPoint,
  trackRange,
  joinTracks,
  type Track,
} from '../../curves/track.js';
import { roughLength, trackEnd, trackStart } from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { determinant, mapPoint, type Affine } from '../../math/affine.js';
import { distance, type Vec3 } from '../../math/vec3.js';
import type { BrepPart } from '../../model/brep.js';
import { chartOf } from '../../surfacing/sewing/chart.js';
import { addLooseFace, type FaceTraits } from '../../surfacing/sewing/loose-face.js';
import { turnFace } from '../../surfacing/sewing/shells.js';
import { tracksOfLoop } from '../../surfacing/sewing/volume.js';
import { sensesOnChart } from '../../surfacing/sewing/winding.js';
import { readTrack } from './curves.js';
import type { Entity, IgesFile } from './file.js';
import type { Parameters } from './parameters.js';
import { readSheet } from './surfaces.js';

/** The faces of a 186, a 514 or a 510, each with whether it faces against its surface. */
export function facesOfSolid(
  file: IgesFile,
  entity: Entity,
  isTurned = false,
): { pointer: number; isTurned: boolean }[] {
  if (entity.type === 510) return [{ pointer: entity.id, isTurned }];
  return file.visit(entity, (parameters) => {
    const pairs =
      entity.type === 186
        ? [...parameters.reals(1, 2), ...(parameters.optional(3) ? parameters.list(3, 2) : [])]
        : parameters.list(1, 2);
    return pairs.flatMap((pointer, i) => {
      if (i % 2 === 1) return [];
      const isOwnTurned = isTurned !== (pairs[i + 1] === 0);
      return entity.type === 186
        ? facesOfSolid(file, file.entity(pointer, 514), isOwnTurned)
        : { pointer, isTurned: isOwnTurned };
    });
  });
}

/** The members of a 508: each an edge or a vertex, by its list and its place there. */
export function loopMembers(
  parameters: Parameters,
): { isVertex: boolean; list: number; index: number; isAlong: boolean }[] {
  let at = 2;
  return Array.from({ length: parameters.count(1) }, () => {
    const [kind, list, index, sense] = parameters.reals(at, 4);
    at += 5 + 2 * parameters.count(at + 4);
    return { isVertex: kind === 1, list, index, isAlong: sense !== 0 };
  });
}

/** The part of a curve between an edge's vertices. It should be all of it, but some writers give more, or turn it. */
function between(track: Track, start: Vec3, end: Vec3): Track {
  const [head, tail, slack] = [trackStart(track), trackEnd(track), 1e-3 * roughLength(track)];
  if (distance(head, start) + distance(tail, end) <= slack) return track;
  if (distance(head, end) + distance(tail, start) <= slack) return reverseTrack(track);
  const [from, to] = trackRange(track);
  const [a, b] = [nearestOnTrack(track, start), nearestOnTrack(track, end)];
  if (distance(trackPoint(track, a), start) + distance(trackPoint(track, b), end) > slack) return track;
  const part = (low: number, high: number): Track[] =>
    high - low > 1e-9 * (to - from) ? [partOfTrack(track, low, high)] : [];
  const parts =
    a < b
      ? part(a, b)
      : distance(head, tail) <= slack
        ? [...part(a, to), ...part(from, b)]
        : part(b, a).map(reverseTrack);
  return parts.length > 0 ? joinTracks(parts) : track;
}

/** Adds the faces of one solid to a part. */
export class SolidReader {
  private readonly made = new Map<Entity, Map<number, number>>();

  constructor(
    private readonly file: IgesFile,
    private readonly part: BrepPart,
    private readonly map: Affine,
    private readonly tolerance: number,
  ) {}

  addFace(pointer: number, isTurned: boolean, traits: FaceTraits): void {
    const { file, part, map } = this;
    file.visit(file.entity(pointer, 510), (parameters) => {
      const sheet = readSheet(file, parameters.real(1), map);
      const { surface, isFlipped } = sheet;
      const [loops, loneVertices]: [number[][], number[]] = [[], []];
      for (const loop of parameters.reals(4, parameters.count(2))) {
        const members = file.visit(file.entity(loop, 508), loopMembers);
        const edges = members.filter(({ isVertex }) => !isVertex);
        if (edges.length > 0)
          loops.push(
            this.closed(edges.map(({ list, index, isAlong }) => 2 * this.edge(list, index) + Number(!isAlong))),
          );
        else if (members.length > 0) loneVertices.push(this.vertex(members[0].list, members[0].index));
      }
      const chart = chartOf(surface);
      const isWhole = chart.poles.length === 2 || chart.periods.every((period) => period > 0);
      if (loops.length === 0 && !isWhole)
        addLooseFace(part, { sheet, boundaries: [], hasBorder: true }, traits, this.tolerance);
      else {
        // Writers differ on whose normal the loops follow. Only on a closed surface must the file be believed.
        const senses = isWhole
          ? []
          : sensesOnChart(
              chart,
              loops.map((loop) => tracksOfLoop(part, loop)),
            );
        const turned = loops.map((loop, i) =>
          senses[i] === (isFlipped ? 1 : -1) ? loop.map((d) => d ^ 1).reverse() : loop,
        );
        part.faces.push({ ...traits, surface, isReversed: isFlipped, loops: turned, loneVertices });
      }
      if (isTurned !== determinant(map) < 0) turnFace(part.faces[part.faces.length - 1]);
    });
  }

  private closed(loop: number[]): number[] {
    const { edges, vertices } = this.part;
    const startOf = (directed: number): number => edges[directed >> 1][directed & 1 ? 'end' : 'start'];
    const isClosed = (order: number[]): boolean =>
      order.every(
        (directed, i) =>
          distance(vertices[startOf(directed)], vertices[startOf(order.at(i - 1)! ^ 1)]) <= this.tolerance,
      );
    const order = [loop, loop.toReversed()].find(isClosed);
    if (!order) throw new PatchloomError('bad-geometry', 'the edges of a loop do not meet');
    return order;
  }

  /** Entry `index` of a list, counted from 1, is made once. */
  private entry(entity: Entity, index: number, make: (parameters: Parameters) => number): number {
    if (!this.made.has(entity)) this.made.set(entity, new Map());
    const [parameters, made] = [this.file.listParameters(entity), this.made.get(entity)!];
    if (!Number.isInteger(index) || index < 1 || index > parameters.count(1))
      throw new PatchloomError('bad-index', `the list of entity ${entity.id} has no entry ${index}`);
    if (!made.has(index)) made.set(index, make(parameters));
    return made.get(index)!;
  }

  private vertex(list: number, index: number): number {
    return this.entry(
      this.file.entity(list, 502),
      index,
      (parameters) => this.part.vertices.push(mapPoint(this.map, parameters.point(3 * index - 1))) - 1,
    );
  }

  private edge(list: number, index: number): number {
    const { file, part } = this;
    return this.entry(file.entity(list, 504), index, (parameters) => {
      const [pointer, startList, startIndex, endList, endIndex] = parameters.reals(5 * index - 3, 5);
      const [start, end] = [this.vertex(startList, startIndex), this.vertex(endList, endIndex)];
      const curve = between(readTrack(file, pointer, this.map), part.vertices[start], part.vertices[end]);
      return part.edges.push({ start, end, curve }) - 1;
    });
  }
}
