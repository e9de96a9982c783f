import {
  curveThrough,
  customModel,
  loadModel,
  modelFromCurves,
  modelFromPolygons,
  type Curve,
  type Model,
} from 'patchloom';
import { characterCage } from './character/cage.js';
import { characterShow } from './character/show.js';
import type { Entry } from './entry.js';
import { GENERALIZED_DEMOS } from './gallery/generalized.js';
import { HEAL_DEMOS } from './gallery/heal.js';
import { INTERSECT_DEMOS } from './gallery/intersect.js';
import { OFFSET_DEMOS } from './gallery/offset.js';
import { PLATE_DEMOS } from './gallery/plate.js';
import { LOCAL_DEMOS } from './gallery/local.js';
import { MINIMUM_NORM_DEMOS } from './gallery/minimum-norm.js';
import { SKETCH_DEMOS } from './gallery/sketch.js';
import { SKIN_DEMOS } from './gallery/skin.js';
import { TENSION_DEMOS } from './gallery/tension.js';
import { TERRAIN_DEMOS } from './gallery/terrain.js';
import canopy from './models/canopy.obj?raw';
import cover from './models/cover.obj?raw';
import flange from './models/flange.step?raw';
import lantern from './models/lantern.obj?raw';
import shell from './models/shell.json?raw';

const { cos, sin, PI } = Math;

/** A fluted, twisting tube along a trefoil knot, as an OBJ cage of 10,240 quads. */
function ropeCage(rings = 512, sides = 20): string {
  const lines = ['o rope'];
  for (let ring = 0; ring < rings; ring++) {
    const t = (2 * PI * ring) / rings;
    const centre = [(2 + cos(3 * t)) * cos(2 * t), (2 + cos(3 * t)) * sin(2 * t), sin(3 * t)];
    const out = [cos(3 * t) * cos(2 * t), cos(3 * t) * sin(2 * t), sin(3 * t)];
    const [round, over] = [
      [-sin(2 * t), cos(2 * t), 0],
      [-sin(3 * t) * cos(2 * t), -sin(3 * t) * sin(2 * t), cos(3 * t)],
    ];
    const lean = Math.atan2(3, 2 * (2 + cos(3 * t)));
    const across = round.map((x, k) => sin(lean) * x - cos(lean) * over[k]);
    for (let side = 0; side < sides; side++) {
      const [angle, radius] = [(2 * PI * side) / sides + 7 * t, 0.46 + 0.06 * cos((8 * PI * side) / sides)];
      lines.push(`v ${centre.map((x, k) => x + radius * (cos(angle) * out[k] + sin(angle) * across[k])).join(' ')}`);
    }
  }
  const vertex = (ring: number, side: number): number => (ring % rings) * sides + (side % sides) + 1;
  for (let face = 0; face < rings * sides; face++) {
    const [ring, side] = [Math.floor(face / sides), face % sides];
    lines.push(
      `f ${vertex(ring, side)} ${vertex(ring, side + 1)} ${vertex(ring + 1, side + 1)} ${vertex(ring + 1, side)}`,
    );
  }
  return `${lines.join('\n')}\n`;
}

/** A gourd: six curves from pole to pole, and three rings that cross them. */
function gourdCurves(): Curve[] {
  const profile = [
    [0.95, -0.75],
    [0.5, 0.3],
    [0.55, 0.95],
  ];
  const at = ([radius, y]: number[], step: number): number[] => [
    radius * cos((step * PI) / 3),
    y,
    radius * sin((step * PI) / 3),
  ];
  const meridians = [0, 1, 2].map((step) => [
    [0, -1.4, 0],
    ...profile.map((ring) => at(ring, step)),
    [0, 1.4, 0],
    ...profile.toReversed().map((ring) => at(ring, step + 3)),
    [0, -1.4, 0],
  ]);
  const rings = profile.map((ring) => [0, 1, 2, 3, 4, 5, 0].map((step) => at(ring, step)));
  return [...meridians, ...rings].map((points) => curveThrough(points));
}

const twistedRing = (): Model =>
  customModel({
    spans: 8,
    wgsl: `
      fn surface(uv: vec2f) -> vec3f {
        let a = 6.283185307 * uv;
        let tube = 0.42 + 0.1 * cos(3 * a.y + 5 * a.x);
        return vec3f((1 + tube * cos(a.y)) * vec2f(sin(a.x), cos(a.x)), tube * sin(a.y)).xzy;
      }`,
    evaluate(u, v) {
      const [a, b] = [2 * PI * u, 2 * PI * v];
      const tube = 0.42 + 0.1 * cos(3 * b + 5 * a);
      return [(1 + tube * cos(b)) * sin(a), tube * sin(b), (1 + tube * cos(b)) * cos(a)];
    },
  });

export const BUILT_IN: Record<string, Entry> = {
  lantern: {
    label: 'Lantern: Gregory',
    load: (options) => loadModel(lantern, { surface: 'gregory', ...options, name: 'lantern.obj' }),
  },
  character: {
    label: 'Creature: Catmull-Clark on the left, with the C2 blend on the right',
    load: (options) => modelFromPolygons(characterCage(), { uvRule: 'smooth', ...options }),
    show: characterShow,
  },
  shell: { label: 'Shell: NURBS', load: (options) => loadModel(shell, { ...options, name: 'shell.json' }) },
  canopy: { label: 'Canopy: NBG', load: (options) => loadModel(canopy, { ...options, name: 'canopy.obj' }) },
  gourd: { label: 'Gourd: a curve network', load: (options) => modelFromCurves(gourdCurves(), options) },
  cover: {
    label: 'Cover: trimmed B-splines',
    load: (options) => loadModel(cover, { surface: 'cover', ...options, name: 'cover.obj' }),
  },
  flange: {
    label: 'Flange: a STEP assembly',
    load: (options) => loadModel(flange, { ...options, name: 'flange.step' }),
  },
  ...MINIMUM_NORM_DEMOS,
  ...LOCAL_DEMOS,
  ...TENSION_DEMOS,
  ...SKETCH_DEMOS,
  ...SKIN_DEMOS,
  ...TERRAIN_DEMOS,
  ...GENERALIZED_DEMOS,
  ...INTERSECT_DEMOS,
  ...OFFSET_DEMOS,
  ...HEAL_DEMOS,
  ...PLATE_DEMOS,
  rope: {
    label: 'Rope: many patches',
    load: (options) => loadModel(ropeCage(), { surface: 'gregory', ...options, name: 'rope.obj' }),
  },
  ring: { label: 'Ring: a WGSL function', load: async () => twistedRing() },
};
