import { rounded } from '../../src/errors.js';
import { clamp, combine, dot, scale, sub, type Vec3 } from '../../src/math/vec3.js';
import type { Camera } from '../../src/render/camera.js';
import { show } from '../page.js';
import { settings } from '../settings.js';
import type { Design } from './design.js';
import type { Editor } from './editor.js';
import { TOOLS, type Handle, type Tool } from './tools.js';

const [MOUSE_REACH, FINGER_REACH, CLICK_PIXELS, KEY_PIXELS, MOST_DRAWN] = [10, 24, 4, 8, 20_000];
const KEYS: Record<string, Vec3> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
  PageUp: [0, 0, 1],
  PageDown: [0, 0, -1],
};

/** Draws the present tool's handles over the view, and takes the pointer and the keys for them before the camera does. */
export class Handles {
  private selected = -1;
  private grab?: { start: PointerEvent; perPixel: number; hasMoved: boolean };
  private cached?: { design: Design; tool: Tool; handles: Handle[] };

  constructor(
    private readonly view: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
    private readonly camera: Camera,
    private readonly editor: Editor,
  ) {
    const take = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      handle: (event: HTMLElementEventMap[Type]) => boolean,
    ): void =>
      view.addEventListener(
        type,
        (event) => {
          if (!handle(event)) return;
          event.stopImmediatePropagation();
          this.draw();
        },
        { capture: true },
      );
    take('pointerdown', (event) => this.press(event));
    take('pointermove', (event) => this.move(event));
    take('pointerup', (event) => this.release(event));
    take('pointercancel', (event) => this.release(event));
    take('keydown', (event) => this.key(event));
  }

  private get tool(): Tool | undefined {
    const { design } = this.editor;
    return design && settings.tool !== 'look' && TOOLS[settings.tool].fits(design) ? TOOLS[settings.tool] : undefined;
  }

  private get handles(): Handle[] {
    const {
      tool,
      editor: { design },
      cached,
    } = this;
    if (!tool || !design) return [];
    if (cached?.tool !== tool || cached.design.input !== design.input) this.selected = -1;
    if (cached?.tool !== tool || cached.design !== design)
      this.cached = { design, tool, handles: tool.handles(design) };
    return this.cached!.handles;
  }

  draw(): void {
    const { overlay, view, handles, tool } = this;
    const ratio = devicePixelRatio;
    Object.assign(overlay, { width: ratio * view.clientWidth, height: ratio * view.clientHeight });
    show('tool-hint', tool?.hint ?? (settings.tool === 'look' ? '' : `This model has no ${settings.tool} to edit.`));
    const context = overlay.getContext('2d')!;
    context.scale(ratio, ratio);
    const seen = this.onScreen();
    for (const { index, x, y, depth } of seen.length > MOST_DRAWN ? [] : seen) {
      context.globalAlpha = index === this.selected || depth < this.camera.distance ? 1 : 0.45;
      context.fillStyle = index === this.selected ? '#ffffff' : handles[index].isMarked ? '#ff5470' : '#73d9ff';
      context.beginPath();
      context.arc(x, y, index === this.selected ? 6 : 3.5, 0, 2 * Math.PI);
      context.fill();
    }
    if (seen.length > MOST_DRAWN) show('tool-hint', 'Zoom in to see the handles.');
    const place = handles[this.selected]?.at.map((x) => rounded(x, 6)).join(', ');
    show('selection', place ? `${this.selected + 1} of ${handles.length} ${settings.tool}, at ${place}` : '');
  }

  /** The handles in view, in CSS pixels, and the length in the model of a pixel at each. */
  private onScreen(): { index: number; x: number; y: number; depth: number; perPixel: number }[] {
    const { clientWidth: width, clientHeight: height } = this.view;
    const [{ eye }, [right, up, back]] = [this.camera, this.camera.axes];
    return this.handles.flatMap(({ at }, index) => {
      const [offset, perPixel] = [sub(at, eye), this.perPixelAt(at)];
      const [x, y] = [width / 2 + dot(offset, right) / perPixel, height / 2 - dot(offset, up) / perPixel];
      return perPixel > 0 && x === clamp(x, 0, width) && y === clamp(y, 0, height)
        ? [{ index, x, y, depth: -dot(offset, back), perPixel }]
        : [];
    });
  }

  private perPixelAt(point: Vec3): number {
    const { camera } = this;
    const nearness = camera.orthographic ? 1 : dot(sub(camera.eye, point), camera.axes[2]) / camera.distance;
    return (2 * camera.halfHeight * nearness) / this.view.clientHeight;
  }

  private press(event: PointerEvent): boolean {
    if (this.grab || event.button !== 0 || event.shiftKey) return this.grab !== undefined;
    const reach = event.pointerType === 'touch' ? FINGER_REACH : MOUSE_REACH;
    const gapTo = ({ x, y }: { x: number; y: number }): number => Math.hypot(x - event.clientX, y - event.clientY);
    // Of handles that overlap, the front one is meant.
    const [nearest] = this.onScreen()
      .filter((handle) => gapTo(handle) <= reach)
      .sort((a, b) => Math.floor(gapTo(a) / 5) - Math.floor(gapTo(b) / 5) || a.depth - b.depth);
    if (!nearest) return false;
    this.selected = nearest.index;
    this.grab = { start: event, perPixel: nearest.perPixel, hasMoved: false };
    this.view.setPointerCapture(event.pointerId);
    return true;
  }

  private move({ pointerId, clientX, clientY }: PointerEvent): boolean {
    const { grab, tool, selected } = this;
    if (grab?.start.pointerId !== pointerId) return false;
    const [x, y] = [clientX - grab.start.clientX, grab.start.clientY - clientY];
    grab.hasMoved ||= Math.hypot(x, y) > CLICK_PIXELS;
    const move = combine(this.camera.axes[0], x * grab.perPixel, this.camera.axes[1], y * grab.perPixel);
    if (grab.hasMoved && tool?.drag) this.editor.draft((design) => tool.drag!(design, selected, move));
    return true;
  }

  private release({ pointerId, type }: PointerEvent): boolean {
    if (this.grab?.start.pointerId !== pointerId) return false;
    if (this.grab.hasMoved) this.editor.commit();
    else if (type === 'pointerup') this.click();
    this.grab = undefined;
    return true;
  }

  private click(): void {
    const { tool, selected } = this;
    if (tool?.click) this.editor.apply((design) => tool.click!(design, selected));
  }

  private key({ key }: KeyboardEvent): boolean {
    const { tool, handles, selected } = this;
    if (handles.length === 0) return false;
    if (key === '[' || key === ']')
      this.selected = (key === ']' ? selected + 1 : Math.max(selected, 0) + handles.length - 1) % handles.length;
    else if (!handles[selected]) return false;
    else if (key === 'Escape') this.selected = -1;
    else if (key === 'Enter') this.click();
    else if (Object.hasOwn(KEYS, key) && tool?.drag) {
      const move = scale(
        this.camera.axes[KEYS[key].findIndex(Boolean)],
        KEYS[key].find(Boolean)! * KEY_PIXELS * this.perPixelAt(handles[selected].at),
      );
      this.editor.apply((design) => tool.drag!(design, selected, move));
    } else return false;
    return true;
  }
}
