import { add, clamp, combine, lerp, type Vec3 } from '../src/math/vec3.js';
import type { Camera } from '../src/render/camera.js';

interface OrbitHost {
  camera: Camera;
  /** The model's size, which limits the zoom. */
  size(): number;
  /** The point of the surface at a place in the view, whose coordinates run from -1 to 1. */
  surfaceAt(x: number, y: number): Vec3 | undefined;
  onMove(): void;
  onClick(x: number, y: number): void;
}

const CLICK_PIXELS = 4;
const KEYS: Record<string, [x: number, y: number, zoom: number]> = {
  ArrowLeft: [-20, 0, 1],
  ArrowRight: [20, 0, 1],
  ArrowUp: [0, -20, 1],
  ArrowDown: [0, 20, 1],
  '+': [0, 0, 0.85],
  '=': [0, 0, 0.85],
  '-': [0, 0, 1 / 0.85],
};

/** Orbits, pans and zooms with a mouse, fingers or keys. Zooming heads for the surface, so it never passes through. */
export function addOrbitControls(canvas: HTMLCanvasElement, host: OrbitHost): void {
  const { camera } = host;
  const pointers = new Map<number, PointerEvent>();
  let travelled = 0;
  const placeOf = (event: MouseEvent): [number, number] => [
    (2 * event.clientX) / canvas.clientWidth - 1,
    1 - (2 * event.clientY) / canvas.clientHeight,
  ];

  const drag = (x: number, y: number, pans: boolean): void => {
    const perPixel = (2 * camera.halfHeight) / canvas.clientHeight;
    if (pans) camera.target = add(camera.target, combine(camera.axes[0], -x * perPixel, camera.axes[1], y * perPixel));
    else Object.assign(camera, { yaw: camera.yaw - 0.008 * x, pitch: clamp(camera.pitch + 0.008 * y, -1.57, 1.57) });
    host.onMove();
  };
  const zoom = (factor: number, x: number, y: number): void => {
    const point = factor < 1 ? host.surfaceAt(x, y) : undefined;
    if (point) camera.focusOn(point);
    const distance = clamp(factor * camera.distance, 2e-4 * host.size(), 100 * host.size());
    if (point) camera.target = lerp(point, camera.target, distance / camera.distance);
    camera.distance = distance;
    host.onMove();
  };

  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    travelled = pointers.set(event.pointerId, event).size > 1 ? Infinity : 0;
  });
  canvas.addEventListener('pointermove', (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    pointers.set(event.pointerId, event);
    const [x, y] = [event.clientX - before.clientX, event.clientY - before.clientY];
    travelled += Math.hypot(x, y);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (!other) return drag(x, y, event.shiftKey || event.buttons > 1);
    const spread = ({ clientX, clientY }: PointerEvent): number =>
      1 + Math.hypot(clientX - other.clientX, clientY - other.clientY);
    drag(x / 2, y / 2, true);
    zoom(spread(before) / spread(event), 0, 0);
  });
  for (const type of ['pointerup', 'pointercancel'] as const) {
    canvas.addEventListener(type, (event) => {
      if (pointers.delete(event.pointerId) && type === 'pointerup' && event.button === 0 && travelled < CLICK_PIXELS)
        host.onClick(...placeOf(event));
    });
  }
  canvas.addEventListener('wheel', (event) => {
    event.preventDefault();
    zoom(Math.exp(clamp(event.deltaY * (event.deltaMode ? 0.05 : 0.0015), -0.7, 0.7)), ...placeOf(event));
  });
  canvas.addEventListener('keydown', ({ key, shiftKey }) => {
    if (!Object.hasOwn(KEYS, key)) return;
    drag(KEYS[key][0], KEYS[key][1], shiftKey);
    zoom(KEYS[key][2], 0, 0);
  });
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
}
