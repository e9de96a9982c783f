import { PatchloomError, pick, Tessellator, type Detail, type Model, type SurfacePoint } from 'patchloom';
import { counted } from '../src/errors.js';
import { isSoftware } from '../src/gpu/device.js';
import { Camera } from '../src/render/camera.js';
import { Renderer } from '../src/render/renderer.js';
import { optionsFor } from '../src/render/shading.js';
import type { Drawing, Entry } from './entry.js';
import { FrameLoop } from './frame-loop.js';
import { frustumLines, markerLines, Overlays } from './overlays.js';
import { show, showError, showPoint } from './page.js';
import { ripplesFor } from './ripples.js';
import { detailInSpace, settings } from './settings.js';
import type { Show } from './show.js';
import { PassTimer } from './timer.js';

const MAX_TRIANGLES = 4_000_000;
const SPIN_PER_MILLISECOND = 3e-4;

const variantOf = (): string =>
  settings.shading === 'curvature' ? 'curvature' : settings.ripples ? 'ripples' : 'plain';

/** Tessellates and draws a model into a canvas whenever something has changed. */
export class Viewer {
  readonly camera = new Camera();
  readonly drawings = new WeakMap<Model, Drawing>();
  private tessellator?: Tessellator;
  device?: GPUDevice;
  private gpu?: { renderer: Renderer; timer: PassTimer };
  private readonly overlays = new Overlays();
  private readonly loop = new FrameLoop(
    (milliseconds) => this.step(milliseconds),
    () => (this.canvas.ariaBusy = String(this.preparing !== undefined)),
  );
  private frozenView?: { viewProjection: Float64Array; viewport: number[] };
  /** What is shown, or is being prepared. */
  private wanted?: { variant: string; makeShow?: Entry['show'] };
  private preparing?: Promise<unknown>;
  private show?: Show;
  private seconds = 0;

  /** A tessellator's first frame pays for the driver's compiling, so a second one is drawn to be timed. */
  private isCold = false;
  /** Called when the viewer itself has changed a setting. */
  onSettingsChanged = (): void => {};
  onDrawn = (): void => {};

  constructor(private readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  get model(): Model | undefined {
    return this.tessellator?.model;
  }

  private get aspect(): number {
    return this.canvas.clientWidth / this.canvas.clientHeight || 1;
  }

  /** Starts on a device, or goes on with the same picture on a new one. */
  async useDevice(device: GPUDevice): Promise<void> {
    const format = navigator.gpu.getPreferredCanvasFormat();
    this.canvas.getContext('webgpu')!.configure({ device, format });
    this.device = device;
    this.gpu = { renderer: new Renderer(device, format), timer: new PassTimer(device) };
    if (this.model) await this.display(this.model, { show: this.wanted?.makeShow });
  }

  /** Shows a model with the current settings. Until it is ready, and if it fails, the last one stays. */
  async display(
    model: Model,
    { show: makeShow, isNew = false }: { show?: Entry['show']; isNew?: boolean },
  ): Promise<void> {
    const [device, variant] = [this.device!, variantOf()];
    const wanted = (this.wanted = { variant, makeShow });
    this.canvas.ariaBusy = 'true';
    const displacement = variant === 'ripples' ? ripplesFor(model) : undefined;
    const options = { ...optionsFor(settings.shading), displacement, maxTriangles: MAX_TRIANGLES };
    const preparing = (this.preparing = Promise.all([
      Tessellator.create(device, model, options),
      makeShow?.(device, model),
    ]));
    const [tessellator, show] = await preparing.finally(() => {
      if (preparing === this.preparing) this.preparing = undefined;
      this.redraw();
    });
    for (const old of wanted === this.wanted ? [this.tessellator, this.show] : [tessellator, show]) old?.destroy();
    if (wanted !== this.wanted) return;
    [this.tessellator, this.show, this.isCold] = [tessellator, show, true];
    if (show) tessellator.setPoints(show.points);
    this.forgetShape();
    if (!isNew) return;
    this.frozenView = undefined;
    if (show) Object.assign(this.camera, { yaw: 0.15, pitch: 0.15 });
    this.resetCamera();
  }

  /** Takes up a change of the settings. */
  async restyle(): Promise<void> {
    while (this.preparing) await this.preparing.catch(() => {});
    if (this.model && this.wanted?.variant !== variantOf())
      await this.display(this.model, { show: this.wanted?.makeShow });
    this.redraw();
  }

  setPoints(points: Float64Array): void {
    this.tessellator?.setPoints(points);
    this.show?.setRest(points);
    if (this.show) this.tessellator?.setPoints(this.show.points);
    this.forgetShape();
    this.redraw();
  }

  private forgetShape(): void {
    this.overlays.forgetShape();
    show('point', '');
  }

  resetCamera(): void {
    const companions = this.show?.companions.map(({ tessellator }) => tessellator.model) ?? [];
    if (this.model)
      this.camera.frame([this.model, ...companions], Math.min(this.aspect, this.show ? 0.7 * this.aspect : 1.15), 1.25);
    this.redraw();
  }

  hitAt(x: number, y: number): SurfacePoint | null {
    const { origin, direction } = this.camera.ray(x, y, this.aspect);
    return this.model ? pick(this.model, origin, direction) : null;
  }

  inspectAt(x: number, y: number): void {
    const hit = this.hitAt(x, y);
    if (this.model) showPoint(this.model, hit);
    this.overlays.marker = hit ? markerLines(hit, 0.2 * this.camera.halfHeight) : undefined;
    this.redraw();
  }

  redraw(): void {
    this.canvas.ariaBusy = 'true';
    this.loop.request();
  }

  /** Moves on and draws. Tells whether another frame must follow. */
  private async step(milliseconds: number): Promise<boolean> {
    if (settings.spin) this.camera.yaw += SPIN_PER_MILLISECOND * milliseconds;
    const isAnimated = settings.animate && this.show !== undefined;
    if (isAnimated) this.seconds += milliseconds / 1000;
    // A lost device is replaced, and then all is drawn again.
    await this.draw().catch((error) => error.code !== 'device-lost' && showError(error));
    const goesOn = settings.spin || isAnimated || this.isCold;
    this.isCold = false;
    return goesOn;
  }

  private async draw(): Promise<void> {
    const { device, canvas, camera, tessellator, overlays } = this;
    if (!device || tessellator?.frame.device !== device) return;
    const { renderer, timer } = this.gpu!;
    const scale = Math.min(devicePixelRatio, 2, 4096 / Math.max(canvas.clientWidth, canvas.clientHeight));
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) =>
      Math.max(1, Math.round(scale * length)),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    camera.orthographic = settings.orthographic;

    let encoder = device.createCommandEncoder();
    try {
      const detail = this.detail(tessellator.frame.setup.model);
      this.show?.advance(encoder, this.seconds);
      tessellator.encode(encoder, detail, timer);
      for (const companion of this.show?.companions ?? []) companion.tessellator.encode(encoder, detail);
    } catch (error) {
      if (!(error instanceof PatchloomError) || error.code !== 'over-budget') throw error;
      // The slider reaches further than a large model's budget, so it slides back.
      settings.rate = Math.floor(0.9 * settings.rate);
      this.onSettingsChanged();
      return this.draw();
    }
    const timing = timer.submit(encoder);

    encoder = device.createCommandEncoder();

    renderer.encode(encoder, canvas.getContext('webgpu')!.getCurrentTexture(), {
      tessellator,
      camera,
      shading: settings.shading,
      overlays: overlays.linesOver(tessellator.model, this.drawings.get(tessellator.model)?.lines),
      texture: this.show?.texture,
      companions: this.show?.companions,
    });
    device.queue.submit([encoder.finish()]);
    this.onDrawn();

    const [milliseconds, { triangles, coarsened }] = await Promise.all([timing, tessellator.stats()]);
    const notes = `${coarsened ? ', coarsened to fit the budget' : ''} · ${milliseconds.toFixed(2)} ms to tessellate on ${isSoftware(device) ? 'a software' : 'the'} GPU`;
    show('figures', counted(triangles, 'triangle') + notes);
  }

  private detail(model: Model): Detail {
    const { camera, canvas } = this;
    const view = {
      viewProjection: camera.viewProjection(canvas.width / canvas.height),
      viewport: [canvas.width, canvas.height],
    };
    this.frozenView = settings.frozen ? (this.frozenView ?? view) : undefined;
    this.overlays.frustum = settings.frozen ? (this.overlays.frustum ?? frustumLines(camera, this.aspect)) : undefined;
    return settings.detail === 'pixels'
      ? { pixels: settings.pixels, ...(this.frozenView ?? view) }
      : detailInSpace(model);
  }
}
