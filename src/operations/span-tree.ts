import { buildBoxTree, searchBoxTree, type BoxTree } from '../math/box-tree.js';
import { boxOf, type Box } from '../math/box.js';
import { addScaled, length, pointAt, scale, UNIT_AXES, type Vec3 } from '../math/vec3.js';
import { assemblyOf, type Instance } from '../model/assembly.js';
import { mapBox } from '../model/bounds.js';
import { checkModel, type Model } from '../model/model.js';
import { DUU, newJet, type Jet, type Rect, type SpanProgram } from '../patches/kind.js';
import { spanNormal } from '../patches/normal.js';
import { cellOf, inside, partOf, piecesOf, spanRect } from '../patches/rect.js';
import { sagOf, tangentHull, type Bend } from '../tessellation/survey.js';
import { placeHull, type Hull } from '../tessellation/view.js';
import { outwards, placeSpan } from './placed-span.js';

/** A place on a model's true surface. */
export interface SurfacePoint {
  patch: number;
  u: number;
  v: number;
  position: Vec3;
  normal: Vec3;
  /** From the ray's origin, or from the given point, in model units. */
  distance: number;
  /** For a model that has parts: an index into `model.parts`, and one into that part's placements. */
  part?: number;
  placement?: number;
}

export interface Span {
  patch: number;
  patchRect: Rect;
  program: SpanProgram;
  record: Float64Array;
  /** The piece of the span that this stands for. */
  rect: Rect;
  bend: Bend;
}

/** A branch-and-bound search for the place with the least `distance`. */
interface Search {
  /** No more than the distance of any answer within the hull; Infinity if it holds none. */
  cost(hull: Hull): number;
  /** Whether the hull is simple enough to hand its cell to `solve`. */
  isLeaf(hull: Hull, level: number): boolean;
  solve(span: Span, cell: Rect): { s: number; t: number; distance: number } | undefined;
}

const SAMPLING_MARGIN = 1.5;

interface SpanTree {
  spans: Span[];
  tree: BoxTree;
}

/** A tree for each part of an assembly and one over its instances, or else one for all the model. */
const forests = new WeakMap<Model, { trees: SpanTree[]; top?: BoxTree }>();
const jet = newJet();

/** The jet of a span, with its position relative to `origin`. The next call overwrites it. */
export function jetFrom({ program, record }: Span, s: number, t: number, origin: Vec3): Jet {
  program.evaluate(record, s, t, jet);
  for (let k = 0; k < 3; k++) jet[k] += record[k] - origin[k];
  return jet;
}

const hullOf = ({ program, record, bend }: Span, cell: Rect): Hull =>
  tangentHull(program, record, cell, sagOf(bend, cell[2] - cell[0], cell[3] - cell[1]));

/** The bound of a span on a carrier leaves out sliding, which a hull must hold too. So its derivatives are sampled. */
function sampledBend(program: SpanProgram, record: Float64Array, steps: number): Bend {
  const most = [0, 0, 0];
  for (let at = 0; at < (steps + 1) ** 2; at++) {
    program.evaluate(record, (at % (steps + 1)) / steps, Math.floor(at / (steps + 1)) / steps, jet);
    for (let term = 0; term < 3; term++) most[term] = Math.max(most[term], length(pointAt(jet, DUU + term)));
  }
  return scale(pointAt(most, 0), SAMPLING_MARGIN);
}

function bendOver(program: SpanProgram, record: Float64Array, rect: Rect): Bend {
  if (program.carrier) return sampledBend(program, record, program.carrier.samplesOf(record));
  const [bounds, most] = [new Float64Array(9), [0, 0, 0]];
  for (let at = 0; at < 4; at++) {
    const cell = partOf(rect, cellOf(at & 1, at >> 1, 2));
    program.bound(record, program.pieces ? inside(cell) : cell, UNIT_AXES, bounds);
    for (let term = 0; term < 3; term++) most[term] = Math.max(most[term], length(pointAt(bounds, term)));
  }
  return pointAt(most, 0);
}

function treeOf(model: Model, [first, end]: readonly [number, number]): SpanTree {
  const spans = Array.from({ length: end - first }, (_, index) => {
    const patch = first + index;
    const { breaks, program, records } = model.spans(patch);
    return records.flatMap((record, at) => {
      const patchRect = spanRect(breaks, at);
      return piecesOf(program, record).map(({ rect }): Span => ({
        patch,
        patchRect,
        program,
        record,
        rect,
        bend: bendOver(program, record, rect),
      }));
    });
  }).flat();
  const boxes = spans.map((span) => {
    const { centre, halfU, halfV, slack } = hullOf(span, span.rect);
    const reach = pointAt(
      centre.map((_, k) => Math.abs(halfU[k]) + Math.abs(halfV[k]) + slack),
      0,
    );
    return boxOf([...addScaled(centre, reach, -1), ...addScaled(centre, reach, 1)]);
  });
  return { spans, tree: buildBoxTree(boxes) };
}

function forestOf(model: Model): { trees: SpanTree[]; top?: BoxTree } {
  const assembly = assemblyOf(model.structure);
  if (!assembly) return { trees: [treeOf(model, [0, model.patchCount])] };
  const trees = assembly.parts.map(({ patches }) => treeOf(model, patches));
  return { trees, top: buildBoxTree(assembly.instances.map(({ part, map }) => mapBox(trees[part].tree.box, map))) };
}

/** The search sees all in model coordinates, since a placement that stretches one way changes what is nearest. */
export function searchSurface(model: Model, boxCost: (box: Box) => number, search: Search): SurfacePoint | null {
  checkModel(model);
  const { trees, top } = forests.get(model) ?? forests.set(model, forestOf(model)).get(model)!;
  let best: { span: Span; instance?: Instance; s: number; t: number; distance: number } | undefined;
  const limit = (): number => best?.distance ?? Infinity;
  const searchSpan = (own: Span, instance?: Instance): void => {
    const span = instance ? { ...own, ...placeSpan(instance, own.program, own.record) } : own;
    const descend = (cells: Rect[], level: number): void => {
      const nodes = cells
        .map((cell) => ({ cell, hull: instance ? placeHull(instance, hullOf(own, cell)) : hullOf(own, cell) }))
        .map((node) => ({ ...node, cost: search.cost(node.hull) }));
      for (const { cell, hull, cost } of nodes.sort((a, b) => a.cost - b.cost || 0)) {
        if (!(cost < limit())) return;
        if (!search.isLeaf(hull, level)) {
          descend(
            [0, 1, 2, 3].map((child) => partOf(cell, cellOf(child & 1, child >> 1, 2))),
            level + 1,
          );
          continue;
        }
        const found = search.solve(span, cell);
        if (found && found.distance < limit()) best = { span, instance, ...found };
      }
    };
    descend([own.rect], 0);
  };
  const searchPart = (instance?: Instance): void => {
    const { spans, tree } = trees[instance?.part ?? 0];
    const cost = instance ? (box: Box): number => boxCost(mapBox(box, instance.map)) : boxCost;
    searchBoxTree(tree, cost, limit, (item) => searchSpan(spans[item], instance));
  };
  if (top) searchBoxTree(top, boxCost, limit, (item) => searchPart(assemblyOf(model.structure)!.instances[item]));
  else searchPart();
  if (!best) return null;
  const { span, instance, s, t, distance } = best;
  const [u, v] = partOf(span.patchRect, [s, t, s, t]);
  const position = pointAt(jetFrom(span, s, t, [0, 0, 0]), 0);
  const normal = outwards(spanNormal(span.program, span.record, s, t, jet), instance);
  const part = instance?.part ?? model.structure.parts?.findIndex(({ patches }) => span.patch < patches[1]);
  const place = part !== undefined && { part, placement: instance?.placement ?? 0 };
  return { patch: span.patch, u, v, position, normal, distance, ...place };
}
