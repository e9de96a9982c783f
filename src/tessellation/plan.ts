import { ZERO } from '../math/vec3.js';
import { assemblyOf, type Instance } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import type { Rect, SpanProgram } from '../patches/kind.js';
import { segmentsOf, type Bands } from './bands.js';
import { isUniform, isView, usableTolerance, type Detail } from './detail.js';
import { rateEdge } from './edge-rate.js';
import { gradedRates, typicalBend, ZOOM_SLIDING } from './grade.js';
import { profileTile } from './profile.js';
import { evenRates, ratesWithin, uniformRates, type Rates } from './rate.js';
import { shapeTile, type Shape } from './shape.js';
import { BRIEF_TILES, surveyTile } from './survey.js';
import { recordOf, type Tiling } from './tiling.js';
import { sightOf, viewOf, type Hull, type View } from './view.js';
import { FEW_SEGMENTS, ratesOfReaches, reachesOf } from './zoom.js';

/** The segments of every edge and tile. */
export interface Plan {
  edges: Bands[];
  shapes: Shape[];
  /** Whether each tile is in view. */
  seen: boolean[];
  /** For an assembly, the instances that are not culled. */
  instances?: Instance[];
  capped: boolean;
}

/** Where each tile and edge has its part of a mesh. Each array ends with the total. */
export interface Layout {
  drawn: boolean[];
  /** For the tiles, then for the edges. */
  firstVertex: Float64Array;
  /** By place in the draw order. */
  firstTriangle: Float64Array;
}

/** A surveyed tile: its rates for one tolerance, or graded towards the part that is seen best. */
interface Rater {
  hull(): Hull;
  within(tolerance: number): Rates;
  closeUp(view: View): Rates;
}

function evenRater(program: SpanProgram, record: Float64Array, rect: Rect, least: number, isBrief: boolean): Rater {
  const survey = surveyTile(program, record, rect, isBrief);
  // The bends of a span on a carrier leave out sliding, which a cell's hull must hold too.
  const sliding = program.carrier ? ZOOM_SLIDING : 0;
  return {
    hull: survey.hull,
    within: (tolerance) => ratesWithin(survey, tolerance, least),
    closeUp: (view) => ratesOfReaches(reachesOf(program, record, rect, survey.worst, sliding, view), survey.worst),
  };
}

function gradedRater(program: SpanProgram, record: Float64Array, rect: Rect, least: number): Rater {
  const profile = profileTile(program, record, rect);
  return {
    hull: () => profile.hull,
    within: (tolerance) =>
      profile.flatness <= tolerance
        ? evenRates(least)
        : gradedRates(
            profile,
            [0, 1].map(() => [{ end: 1, tolerance }]),
            least,
          ),
    closeUp: (view) =>
      gradedRates(profile, reachesOf(program, record, rect, typicalBend(profile), ZOOM_SLIDING, view), least),
  };
}

export function planFrame(model: Model, tiling: Tiling, detail: Detail): Plan {
  const { tiles, programs, least } = tiling;
  const view = isView(detail) ? viewOf(detail, ZERO) : undefined;
  const seen = new Array<boolean>(tiles.length).fill(true);
  const [assembly, inSight] = [assemblyOf(model.structure), new Set<Instance>()];
  const { accuracy } = model.structure;
  const rateTile = (index: number): Rates => {
    const tile = tiles[index];
    if (isUniform(detail)) return uniformRates(detail.rate, tile.share, least[index]);
    const program = programs[tile.program];
    const record = recordOf(model, tile);
    const rater = (program.pieces ? gradedRater : evenRater)(
      program,
      record,
      tile.rect,
      least[index],
      tiles.length > BRIEF_TILES,
    );
    const part = assembly?.parts[assembly.partOf(tile.patch)];
    if (!isView(detail)) return rater.within(usableTolerance(detail.tolerance, accuracy) / (part?.stretch ?? 1));
    const ownView = part ? { ...view!, instances: part.instances } : view!;
    const { clearance, tolerance, uneven } = sightOf(ownView, rater.hull(), inSight);
    seen[index] = clearance <= 0 || !view!.cull;
    if (!seen[index]) return evenRates(least[index]);
    const plain = rater.within(tolerance);
    const [columns, rows] = plain.bands.map(segmentsOf);
    if (!uneven || Math.max(columns, rows) <= 2 * FEW_SEGMENTS) return plain;
    const graded = rater.closeUp(ownView);
    const counts = graded.bands.map(segmentsOf);
    return counts[0] * counts[1] < columns * rows && Math.min(...counts) >= least[index] ? graded : plain;
  };
  const [rates, edges, shapes]: [Rates[], Bands[], Shape[]] = [[], [], []];
  for (let tile = 0; tile < tiles.length; tile++) rates.push(rateTile(tile));
  for (let edge = 0; edge < tiling.edgeCopies.length; edge++) edges.push(rateEdge(tiling, rates, edge));
  for (let tile = 0; tile < tiles.length; tile++) shapes.push(shapeTile(tiling, rates[tile], edges, tile));
  return {
    edges,
    shapes,
    seen,
    instances: assembly?.instances.filter((instance) => !view?.cull || inSight.has(instance)),
    capped: rates.some(({ capped }) => capped),
  };
}

/** Lays out the tiles in view whose place in the draw order is from `first` up to `end`, and the edges along them. */
export function layOut(tiling: Tiling, { edges, shapes, seen }: Plan, first = 0, end = shapes.length): Layout {
  const { drawOrder, uses, edgeCopies, cornerVertices } = tiling;
  const drawn = new Array<boolean>(shapes.length).fill(false);
  const firstTriangle = new Float64Array(shapes.length + 1);
  drawOrder.items.forEach((tile, place) => {
    drawn[tile] = seen[tile] && place >= first && place < end;
    firstTriangle[place + 1] = firstTriangle[place] + (drawn[tile] ? shapes[tile].triangles : 0);
  });
  const firstVertex = new Float64Array(shapes.length + edges.length + 1).fill(cornerVertices);
  shapes.forEach(
    ({ innerVertices }, tile) => (firstVertex[tile + 1] = firstVertex[tile] + (drawn[tile] ? innerVertices : 0)),
  );
  const { start: firstUser, items: users } = uses.ofEdge;
  edges.forEach((bands, edge) => {
    let isDrawn = false;
    for (let at = firstUser[edge]; at < firstUser[edge + 1]; at++) isDrawn ||= drawn[uses.side[users[at]] >> 2];
    const item = shapes.length + edge;
    firstVertex[item + 1] = firstVertex[item] + (isDrawn ? edgeCopies[edge] * (segmentsOf(bands) - 1) : 0);
  });
  return { drawn, firstVertex, firstTriangle };
}
