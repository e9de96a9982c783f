import { counted, PatchloomError } from '../../errors.js';
import { boxOf, diagonal } from '../../math/box.js';
import type { Buckets } from '../../math/buckets.js';
import { Stencils } from '../../math/stencils.js';
import { structureOfCage, type Filling } from '../../model/cage-structure.js';
import { nameFaces, type Cage, type SubdivisionRules } from '../../model/cage.js';
import { markCreases, type CreaseOptions } from '../../model/creases.js';
import { cageLinesOf, faceLoops, halfEdgesOf, type HalfEdges, type WeldOptions } from '../../model/half-edges.js';
import { Model, patchList, type Source } from '../../model/model.js';
import { CREASE, SEAM, SMOOTH } from '../../model/topology.js';
import type { LinearMap } from '../../patches/linear-map.js';
import type { Steps } from '../../steps.js';
import { baseLevel } from './base-level.js';
import { shapeError } from './cap-error.js';
import { isolate } from './isolate.js';
import type { Level } from './level.js';
import { limitFinder } from './limit.js';
import { linearMapOf, patchesOf } from './patches.js';
import { seamsOf, textureSurface } from './texture.js';

export interface SubdivisionOptions extends WeldOptions, CreaseOptions, SubdivisionRules {
  /** How near, in model units, a surface that approximates its source must come. Default: 1e-5 of the size; 1e-4 for `cover`. */
  accuracy?: number;
}

const DEFAULT_ACCURACY = 1e-5;
const MOST_VALENCE = 10_000;

/** The limit surface of Catmull and Clark (1978), with or without the C2 blend at its extraordinary vertices. */
export function* subdivisionSurface(
  cage: Cage,
  surface: 'catmull-clark' | 'catmull-clark-c2',
  options: SubdivisionOptions,
  warnings: string[],
): Steps<Model> {
  const rules: Required<SubdivisionRules> = {
    borders: options.borders ?? cage.rules.borders ?? 'edges',
    creasing: options.creasing ?? cage.rules.creasing ?? 'uniform',
    smoothTriangles: options.smoothTriangles ?? cage.rules.smoothTriangles ?? false,
    uvRule: options.uvRule ?? cage.rules.uvRule ?? 'linear',
  };
  yield { done: 0, step: 'subdividing' };
  // Edges of no length stay: artists use them to tighten the surface, and animation may open them.
  const mesh = halfEdgesOf(cage, options, warnings, { keepShortEdges: true });
  // Here a tag's sharpness is a number, so only the options make edges sharp outright.
  markCreases(mesh, { ...cage, creases: [] }, options, warnings);
  const loops = faceLoops(mesh);
  const { level, holes } = baseLevel(cage, mesh, loops, rules, warnings);
  checkValences(level);
  if (holes.size === level.faceCount)
    throw new PatchloomError(
      'empty',
      `every face is a hole${rules.borders === 'none' ? ', or touches a border that the rule "none" leaves out' : ''}`,
    );
  if (cage.holes.length > 0)
    warnings.push(
      `left open ${counted(new Set(cage.holes).size, 'face')} tagged as holes: ${nameFaces(cage, cage.holes)}`,
    );

  const cageSize = diagonal(boxOf(cage.points, level.point));
  if (!(cageSize > 0)) throw new PatchloomError('bad-geometry', 'the faces have no extent: all their points coincide');
  const uvs = cage.cornerUvs && rules.uvRule !== 'linear' ? uvsOf(cage.cornerUvs, mesh, loops) : undefined;
  const textures = uvs && textureSurface(level, uvs, rules.uvRule);
  const structure = structureOfCage(cage, mesh, fillingOf(mesh, loops, level, holes, uvs && seamsOf(level, uvs)));

  yield { done: 0.4, step: 'subdividing' };
  const modelWithin = (accuracy: number): Model => {
    const stencils = new Stencils(cage.points);
    const isolation = isolate(level, stencils, {
      accuracy,
      errorAt: shapeError,
      isBlended: surface === 'catmull-clark-c2',
    });
    const isDrawn = (_: unknown, quad: number): boolean => !holes.has(isolation.quads[quad].face);
    const quads = holes.size > 0 ? isolation.quads.filter(isDrawn) : isolation.quads;
    let map: LinearMap | undefined;
    let repaired: Cage | undefined;
    const source: Source = {
      points: cage.points,
      lines: cageLinesOf(mesh),
      rebuild: (points) => patchList(patchesOf(level, quads, stencils.apply(points))),
      linearMap: () => (map ??= linearMapOf(level, quads, stencils)),
      subdivision: {
        surface,
        accuracy,
        get cage() {
          return (repaired ??= repairedCage(cage, mesh, loops, rules));
        },
        limit(points) {
          const find = limitFinder(level, points);
          return (patch, u, v) => {
            const { face } = quads[patch];
            let corner = 0;
            while (quads[patch - corner - 1]?.face === face) corner++;
            return find(face, corner, u, v);
          };
        },
      },
    };
    const limits = [
      ...(isolation.lostBlends ? ['made no C2 blends: the cage has too many extraordinary vertices'] : []),
      ...(isolation.error > accuracy
        ? [
            `beside extraordinary vertices the surface may be up to ${isolation.error.toPrecision(2)} from the limit, where the accuracy is ${accuracy.toPrecision(2)}: more would take too many patches`,
          ]
        : []),
    ];
    const own = { accuracy: Math.min(accuracy, isolation.error), textures: textures?.filter(isDrawn) };
    return new Model(patchesOf(level, quads, stencils.xyz), { ...structure, ...own }, source, [...warnings, ...limits]);
  };
  const model = modelWithin(options.accuracy ?? DEFAULT_ACCURACY * cageSize);
  // The size is known only now. The surface of a coarse cage is much smaller than the cage.
  const isCoarse =
    options.accuracy === undefined &&
    level.faceCount < 1000 &&
    model.structure.accuracy! > DEFAULT_ACCURACY * model.size;
  const final = isCoarse ? modelWithin(DEFAULT_ACCURACY * model.size) : model;
  yield { done: 1, step: 'subdividing' };
  return final;
}

function checkValences(level: Level): void {
  const crowded = level.point.find((_, vertex) => level.valence[vertex] > MOST_VALENCE);
  if (crowded !== undefined) throw new PatchloomError('limit', `vertex ${crowded + 1} has over ${MOST_VALENCE} edges`);
  if (level.firstEdge.some((_, face) => level.sizeOf(face) > MOST_VALENCE))
    throw new PatchloomError('limit', `a face has over ${MOST_VALENCE} vertices`);
}

function uvsOf(cornerUvs: Float64Array, { corner }: HalfEdges, { items }: Buckets): Float64Array {
  const uvs = new Float64Array(3 * items.length);
  for (let edge = 0; edge < items.length; edge++)
    for (let k = 0; k < 2; k++) uvs[3 * edge + k] = cornerUvs[2 * corner[items[edge]] + k];
  return uvs;
}

function fillingOf(mesh: HalfEdges, loops: Buckets, level: Level, holes: Set<number>, seams?: boolean[]): Filling {
  const { origin, next, sharpness } = level;
  // The faces round a pinned vertex have no normal in common, so each needs its own.
  const isPinned = (vertex: number): boolean =>
    !level.isPlain(vertex) && (level.pin[vertex] === Infinity || level.star(vertex).infiniteCount > 2);
  const kinds = new Uint8Array(origin.length);
  for (let edge = 0; edge < kinds.length; edge++) {
    const isSeam = isPinned(origin[edge]) || isPinned(origin[next[edge]]) || seams?.[edge];
    kinds[loops.items[edge]] = sharpness[edge] === Infinity ? CREASE : isSeam ? SEAM : SMOOTH;
  }
  const faces: number[] = [];
  for (let face = 0; face < level.faceCount; face++) if (!holes.has(face)) faces.push(face);
  return {
    faces,
    cornerCount: mesh.pointOf.length,
    cornerOf: (edge) => mesh.origin[edge],
    // All faces on two points share an edge, however many they are, so that nothing opens along a non-manifold one.
    keyOf: (edge) => mesh.bundle[edge],
    kindOf: (edge) => kinds[edge],
  };
}

/** The cage after welding and turning, with the sharpness that the options gave it: what is saved. */
function repairedCage(cage: Cage, mesh: HalfEdges, loops: Buckets, rules: Required<SubdivisionRules>): Cage {
  const edges = [...loops.items];
  const holes = new Set(cage.holes);
  const welded = (point: number): number => mesh.pointOf[point];
  const tags = cage.creases.map((tag) => ({ ...tag, from: welded(tag.from), to: welded(tag.to) }));
  const marked = edges.filter((edge) => mesh.sharp[edge] && mesh.twin[edge] > edge);
  return {
    ...cage,
    rules,
    faceStart: loops.start,
    cornerPoint: Uint32Array.from(edges, (edge) => mesh.origin[edge]),
    cornerUvs:
      cage.cornerUvs &&
      new Float64Array(2 * edges.length).map((_, at) => cage.cornerUvs![2 * mesh.corner[edges[at >> 1]] + (at & 1)]),
    cornerNormals: null,
    faceGroup: Uint32Array.from(mesh.cageFace, (face) => cage.faceGroup[face]),
    faceLine: Uint32Array.from(mesh.cageFace, (face) => cage.faceLine[face]),
    creases: [
      ...tags,
      ...marked.map((edge) => ({ from: mesh.origin[edge], to: mesh.origin[mesh.next[edge]], sharpness: 10 })),
    ],
    sharpPoints: cage.sharpPoints.map((tag) => ({ ...tag, point: welded(tag.point) })),
    holes: mesh.cageFace.flatMap((cageFace, face) => (holes.has(cageFace) ? [face] : [])),
  };
}
