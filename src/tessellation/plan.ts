import { bucket } from '../math/buckets.js';
import { ZERO } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { segmentsOf, type Bands } from './bands.js';
import { isUniform, isView, usableTolerance, type Detail } from './detail.js';
import { rateEdge } from './edge-rate.js';
import { gradedDemand, gradedRates } from './grade.js';
import { profileTile } from './profile.js';
import { evenRates, ratesWithin, uniformRates, type Rates } from './rate.js';
import { shapeTile, type Shape } from './shape.js';
import { surveyTile } from './survey.js';
import { recordOf, type Tiling } from './tiling.js';
import { sightOf, viewOf } from './view.js';
import { evenDemand, FEW_SEGMENTS, zoomRates } from './zoom.js';

/** The segments of every edge and tile. */
export interface Plan {
  edges: Bands[];
  shapes: Shape[];
  /** Whether each tile is in view. */
  seen: boolean[];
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

export function planFrame(model: Model, tiling: Tiling, detail: Detail): Plan {
  const { tiles, programs, least } = tiling;
  const view = isView(detail) ? viewOf(detail, ZERO) : undefined;
  const seen = tiles.map(() => true);
  const rates = tiles.map((tile, index): Rates => {
    if (isUniform(detail)) return uniformRates(detail.rate, tile.share, least[index]);
    const [program, record] = [programs[tile.program], recordOf(model, tile)];
    const survey = (program.pieces ? profileTile : surveyTile)(program, record, tile.rect);
    const ratesFor = (tolerance: number): Rates =>
      'lines' in survey ? gradedRates(survey, tolerance, least[index]) : ratesWithin(survey, tolerance, least[index]);
    if (!isView(detail)) return ratesFor(usableTolerance(detail.tolerance, model.structure.accuracy));
    const { clearance, tolerance, uneven } = sightOf(view!, survey.hull);
    seen[index] = clearance <= 0 || !view!.cull;
    if (!seen[index]) return evenRates(least[index]);
    const plain = ratesFor(tolerance);
    const [columns, rows] = plain.bands.map(segmentsOf);
    if (!uneven || Math.max(columns, rows) <= 2 * FEW_SEGMENTS) return plain;
    const graded = zoomRates(
      program,
      record,
      tile.rect,
      'lines' in survey ? gradedDemand(survey) : evenDemand(survey),
      view!,
    );
    const counts = graded.bands.map(segmentsOf);
    return counts[0] * counts[1] < columns * rows && Math.min(...counts) >= least[index] ? graded : plain;
  });
  const edges = Array.from(tiling.edgeCopies, (_, edge) => rateEdge(tiling, rates, edge));
  return {
    edges,
    shapes: rates.map((own, tile) => shapeTile(tiling, own, edges, tile)),
    seen,
    capped: rates.some(({ capped }) => capped),
  };
}

/** Lays out the tiles in view whose place in the draw order is from `first` up to `end`, and the edges along them. */
export function layOut(tiling: Tiling, { edges, shapes, seen }: Plan, first = 0, end = shapes.length): Layout {
  const { drawOrder, uses, edgeCopies, cornerVertices } = tiling;
  const drawn = shapes.map(() => false);
  const firstTriangle = new Float64Array(shapes.length + 1);
  drawOrder.items.forEach((tile, place) => {
    drawn[tile] = seen[tile] && place >= first && place < end;
    firstTriangle[place + 1] = firstTriangle[place] + (drawn[tile] ? shapes[tile].triangles : 0);
  });
  const firstVertex = new Float64Array(shapes.length + edges.length + 1).fill(cornerVertices);
  shapes.forEach(
    ({ innerVertices }, tile) => (firstVertex[tile + 1] = firstVertex[tile] + (drawn[tile] ? innerVertices : 0)),
  );
  edges.forEach((bands, edge) => {
    const isDrawn = bucket(uses.ofEdge, edge).some((use) => drawn[uses.side[use] >> 2]);
    const item = shapes.length + edge;
    firstVertex[item + 1] = firstVertex[item] + (isDrawn ? edgeCopies[edge] * (segmentsOf(bands) - 1) : 0);
  });
  return { drawn, firstVertex, firstTriangle };
}
