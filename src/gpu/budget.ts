import { checkWhole, counted, PatchloomError } from '../errors.js';
import { assemblyOf } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import { placedTriangles, placedVertices } from '../tessellation/place-sums.js';
import { tilingOf } from '../tessellation/tiling.js';
import { uniformLayout } from '../tessellation/uniform-layout.js';
import { censusOf, type Size } from './census.js';

const [DEFAULT_RATE, MOST_BY_DEFAULT] = [32, 4_000_000];

/** The room in a frame's output buffers. */
export class Budget implements Size {
  readonly triangles: number;
  readonly vertices: number;
  /** The share of it that the coarsest mesh takes. */
  readonly leastLoad: number;
  private fittingRate = 1;

  constructor(
    private readonly model: Model,
    maxTriangles?: number,
  ) {
    const [least, { tiles: tileCount, cornerVertices }] = [this.sizeAt(1), censusOf(model).placed];
    // A tile spans half a cage edge or more, so a large model needs no counting.
    const atDefault = (): number =>
      (tileCount * DEFAULT_RATE ** 2) / 2 > MOST_BY_DEFAULT ? Infinity : this.sizeAt(DEFAULT_RATE).triangles;
    if (maxTriangles !== undefined) checkWhole('maxTriangles', maxTriangles, 1, 2 ** 29);
    this.triangles = maxTriangles ?? Math.max(least.triangles, Math.min(atDefault(), MOST_BY_DEFAULT));
    if (this.triangles < least.triangles) {
      throw new PatchloomError(
        'over-budget',
        `the coarsest mesh of this model has ${counted(least.triangles, 'triangle')}, and maxTriangles is ${maxTriangles}`,
      );
    }
    // A grid has a vertex for every two triangles. Three for every four leave room for all but the thinnest strips.
    this.vertices = Math.max(least.vertices, Math.ceil(0.75 * this.triangles) + 4 * tileCount + cornerVertices);
    this.leastLoad = Math.max(least.triangles / this.triangles, least.vertices / this.vertices);
  }

  checkRate(rate: number): void {
    if (rate <= this.fittingRate) return;
    const { triangles, vertices } = this.sizeAt(rate);
    if (triangles > this.triangles || vertices > this.vertices) {
      const needed = Math.max(triangles, Math.ceil(vertices / 0.75) * Number(vertices > this.vertices));
      throw new PatchloomError(
        'over-budget',
        `rate ${rate} needs maxTriangles of ${needed}, and it is ${this.triangles}`,
      );
    }
    this.fittingRate = rate;
  }

  private sizeAt(rate: number): Size {
    const known = censusOf(this.model).sizes;
    if (!known.has(rate)) {
      const tiling = tilingOf(this.model);
      const layout = uniformLayout(tiling, rate);
      const assembly = assemblyOf(this.model.structure);
      known.set(rate, {
        triangles: assembly
          ? placedTriangles(assembly, tiling, layout, assembly.instances)
          : layout.firstTriangle.at(-1)!,
        vertices: assembly ? placedVertices(assembly, tiling, layout) : layout.firstVertex.at(-1)!,
      });
    }
    return known.get(rate)!;
  }
}
