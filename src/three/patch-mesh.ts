import {
  BufferAttribute,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  type BufferGeometry,
  type Camera,
  type Intersection,
  type Material,
  type Raycaster,
} from 'three';
import type { Displacement } from '../gpu/finish.js';
import { DRAW_WORDS } from '../gpu/layout.js';
import { Tessellator } from '../gpu/tessellator.js';
import { boxOf, diagonal, type Box } from '../math/box.js';
import { ZERO } from '../math/vec3.js';
import { assemblyOf, placedPatchCount } from '../model/assembly.js';
import { checkModel, type Model } from '../model/model.js';
import { checkDetail, isView, type Detail } from '../tessellation/detail.js';
import { tessellate } from '../tessellation/tessellate.js';
import { beforeSubmit, watchPasses, webGpuBackendOf, type WebGPUBackend } from './backend.js';
import { BoundedGeometry, plainGeometry, setBounds, sharedGeometry } from './geometry.js';
import { intersectModel } from './raycast.js';

/** An error on screen, which follows the camera; an error in the model's units; or a uniform rate. */
export type MeshDetail = { pixels: number } | { tolerance: number } | { rate: number };

export interface PatchMeshOptions {
  /** Default: half a pixel. WebGL has no view-dependent detail, and takes 1e-3 of the model's size for it. */
  detail?: MeshDetail;
  /** The triangle budget on WebGPU. Default: 2,048 a placed patch, but from 250,000 to 4 million. */
  maxTriangles?: number;
  /** On WebGPU only. */
  displacement?: Displacement;
  /** For each of `model.groups`, its index in an array of materials. Default: its own index. */
  materialIndices?: number[];
}

/** A small model shows at once, at this rate, while the GPU's kernels compile. */
const [PREVIEW_RATE, MOST_PREVIEWED] = [2, 2000];
/** What WebGL gets while the points move, since it must be tessellated on the CPU for every frame. */
const MOVING_RATE = 4;

/** A large assembly takes the tessellator's own default, which always has room for its coarsest mesh. */
function defaultBudget({ structure }: Model): number | undefined {
  const triangles = Math.max(25e4, 2048 * placedPatchCount(structure));
  return triangles > 4e6 && assemblyOf(structure) ? undefined : Math.min(4e6, triangles);
}

/**
 * A Model as a three.js mesh. With `WebGPURenderer` it is tessellated on the renderer's device for each pass's own
 * camera, shadows included. With WebGL it has an ordinary geometry.
 *
 * @example
 * scene.add(new PatchMesh(model, new MeshStandardMaterial({ map })));
 */
export class PatchMesh extends Mesh<BufferGeometry, Material | Material[]> {
  readonly isPatchMesh = true;
  private prepared?: Tessellator;
  /** @internal */ protected readonly options: PatchMeshOptions;
  private wanted: MeshDetail = { pixels: 0.5 };
  private current: Model;
  private points?: Float64Array;
  private hasMoved = false;
  private backend?: WebGPUBackend;
  private preparing?: Promise<void>;
  /** What the geometry now holds, so that a scene at rest costs nothing. */
  private tessellated = '';
  private readonly materialIndices: number[];

  constructor(model: Model, material?: Material | Material[], options: PatchMeshOptions = {}) {
    checkModel(model);
    super(undefined, material ?? new MeshStandardMaterial({ vertexColors: model.structure.patchColors !== undefined }));
    this.options = options;
    this.current = model;
    this.detail = options.detail ?? this.wanted;
    this.materialIndices = options.materialIndices ?? [...model.groups.keys()];
    this.geometry = this.preview();
  }

  /** On WebGPU, once the mesh is prepared: for its `stats()`, or to `setPoints` from a GPUBuffer, with `frustumCulled` off. */
  get tessellator(): Tessellator | undefined {
    return this.prepared;
  }

  /** It may be changed at any time. */
  get detail(): MeshDetail {
    return this.wanted;
  }

  set detail(detail: MeshDetail) {
    checkDetail({ viewProjection: new Matrix4().elements, viewport: [1, 1], ...detail });
    this.wanted = detail;
  }

  /** The model, with the points that were last set. */
  get model(): Model {
    if (this.points) this.current = this.current.withPoints(this.points);
    this.points = undefined;
    return this.current;
  }

  /** Moves the input's points: packed xyz for each of them, as `model.points` gives them. */
  setPoints(xyz: Float32Array | Float64Array): void {
    this.points = this.current.checkedPoints(xyz);
    this.hasMoved = true;
    this.tessellator?.setPoints(this.points);
    this.tessellated = '';
    this.updateBounds();
  }

  /** The first frame does this by itself. Await it if that frame must already be smooth, or to catch its errors. */
  prepare(renderer: object): Promise<void> {
    return (this.preparing ??= this.prepareFor(renderer));
  }

  /** Frees what the mesh holds on the GPU, as `geometry.dispose()` does. Its materials are left alone. */
  override dispose(): void {
    this.geometry.dispose();
    this.release();
    super.dispose?.();
  }

  override raycast(raycaster: Raycaster, intersects: Intersection[]): void {
    this.follow();
    const bounds = this.geometry.boundingSphere?.clone().applyMatrix4(this.matrixWorld);
    if (bounds && !raycaster.ray.intersectsSphere(bounds.set(bounds.center, 1.5 * bounds.radius))) return;
    intersects.push(...intersectModel(this, this.model, this.materialIndices, raycaster));
  }

  override clone(recursive?: boolean): this {
    const twin = this.twin();
    const { geometry } = twin;
    return Object.assign(twin.copy(this, recursive), { geometry }) as this;
  }

  /** @internal */
  override onBeforeRender(
    renderer: object,
    _scene: unknown,
    camera: Camera,
    _geometry: unknown,
    _material: unknown,
    group: unknown,
  ): void {
    this.follow();
    if (!this.preparing) this.prepare(renderer).catch(console.error);
    const { backend, tessellator, geometry } = this;
    if (!webGpuBackendOf(renderer)) return this.updatePlain();
    if (!backend || !tessellator) return;
    geometry.indirectOffset = 4 * DRAW_WORDS * (1 + geometry.groups.indexOf(group as never));
    const toClip = new Matrix4()
      .multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse)
      .multiply(this.matrixWorld);
    if (this.matrixWorld.determinant() === 0) return;
    beforeSubmit(backend, this, (encoder, viewport) => {
      const detail = this.detailFor(toClip, viewport);
      const isRestless = tessellator.frame.isLive || this.options.displacement !== undefined;
      if (this.tessellator === tessellator && (this.isNew(detail) || isRestless)) tessellator.encode(encoder, detail);
    });
  }

  /** @internal */
  protected twin(): PatchMesh {
    return new PatchMesh(this.model, this.material, { ...this.options, detail: this.detail });
  }

  /** @internal A mesh that follows another moves its points here. */
  protected follow(): void {}

  private async prepareFor(renderer: { init?(): Promise<unknown>; hasInitialized?(): boolean }): Promise<void> {
    // This also waits for the pass that may be under way, which holds the present geometry.
    await (renderer.hasInitialized?.() || renderer.init?.());
    const [{ preparing, options, model }, backend] = [this, webGpuBackendOf(renderer)];
    if (!preparing) return;
    if (!backend) return this.setGeometry(this.plain(this.plainDetail()));
    const { displacement, maxTriangles = defaultBudget(model) } = options;
    const tessellator = await Tessellator.create(backend.device, model, { maxTriangles, displacement, origin: ZERO });
    if (preparing !== this.preparing) return tessellator.destroy();
    if (this.model !== model) tessellator.setPoints(this.model.points);
    watchPasses(backend);
    this.setGeometry(sharedGeometry(backend, tessellator, this.materialIndices));
    [this.backend, this.prepared, this.tessellated] = [backend, tessellator, ''];
    this.updateBounds();
    this.geometry.addEventListener('dispose', () => this.release());
  }

  /** As with any mesh, one that is drawn again after this gets new buffers. */
  private release(): void {
    this.tessellator?.destroy();
    if (this.tessellator) this.geometry = this.empty();
    this.prepared = this.backend = this.preparing = undefined;
  }

  private setGeometry(geometry: BufferGeometry): void {
    if (geometry !== this.geometry) this.geometry.dispose();
    this.geometry = geometry;
  }

  private empty(): BufferGeometry {
    const geometry = new BoundedGeometry();
    setBounds(geometry, this.current.bounds);
    for (const [name, width] of Object.entries({ position: 3, normal: 3, uv: 2, color: 3 }))
      geometry.setAttribute(name, new BufferAttribute(new Float32Array(3 * width), width));
    geometry.addGroup(0, 3, this.materialIndices[0]);
    return geometry;
  }

  private preview(): BufferGeometry {
    return placedPatchCount(this.current.structure) > MOST_PREVIEWED
      ? this.empty()
      : this.plain({ rate: PREVIEW_RATE });
  }

  private plain(detail: Detail, before?: BufferGeometry): BufferGeometry {
    this.isNew(detail);
    return plainGeometry(tessellate(this.model, detail), this.materialIndices, before);
  }

  private plainDetail(): Detail {
    const detail = this.detail as Detail;
    return !isView(detail) ? detail : this.hasMoved ? { rate: MOVING_RATE } : { tolerance: 1e-3 * this.current.size };
  }

  /** The renderer has already taken this frame's geometry, so the change is made after it. */
  private updatePlain(): void {
    const detail = this.plainDetail();
    if (this.isNew(detail))
      queueMicrotask(() => this.setGeometry(this.plain(detail, 'rate' in detail ? this.geometry : undefined)));
  }

  private detailFor({ elements }: Matrix4, viewport: number[]): Detail {
    return 'pixels' in this.detail ? { ...this.detail, viewProjection: elements, viewport } : this.detail;
  }

  private isNew(detail: Detail): boolean {
    return this.tessellated !== (this.tessellated = JSON.stringify(detail));
  }

  /** A surface through its points bulges past them, and a sampled box may miss a little. */
  private updateBounds(): void {
    // The points of an assembly are in their parts' own coordinates, and so is its displacement.
    const assembly = assemblyOf(this.current.structure);
    const points = assembly ? undefined : this.points;
    const box: Box = points ? boxOf(points) : this.model.bounds;
    const bulge = (points && !this.current.linear ? 0.25 : 0.002) * diagonal(box);
    const stretch = assembly?.parts.reduce((most, part) => Math.max(most, part.stretch), 0) ?? 1;
    setBounds(this.geometry, box, bulge + stretch * (this.options.displacement?.amplitude ?? 0));
  }
}
