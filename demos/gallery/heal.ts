import { heal, saveModel, type Model } from 'patchloom';
import type { Entry } from '../entry.js';
import { captions, drawCaption, loadSaved } from './common.js';

const { cos, sin, exp, hypot, PI } = Math;

type Shape = (u: number, v: number) => number[];
type Place = [number, number];
type Saved = Record<string, unknown> & { points: number[][] };

const dome = (x: number, z: number): number[] => [x, -z, 0.75 * exp(-0.55 * (x * x + z * z)) + 0.06 * x * z];

const overQuad =
  ([a, b, c, d]: Place[]): Shape =>
  (u, v) => {
    const [x, z] = [0, 1].map((k) => (1 - v) * ((1 - u) * a[k] + u * d[k]) + v * ((1 - u) * b[k] + u * c[k]));
    return dome(x, z);
  };

// prettier-ignore
const panel = (x0: number, z0: number, x1: number, z1: number): Shape => overQuad([[x0, z0], [x1, z0], [x1, z1], [x0, z1]]);

function fan(count: number): Shape[] {
  const at = (k: number, radius: number): Place => [
    radius * cos((2 * PI * k) / count),
    radius * sin((2 * PI * k) / count),
  ];
  const inner = 1.6 * cos(PI / count);
  return Array.from({ length: count }, (_, k) => overQuad([[0, 0], at(k, inner), at(k + 0.5, 1.6), at(k + 1, inner)]));
}

/** The six faces of a cube, blown up to an ellipsoid. */
const pebble = (): Shape[] =>
  [0, 1, 2, 3, 4, 5].map((face) => (u, v) => {
    const sign = face < 3 ? 1 : -1;
    const [x, y, z] = [0, 1, 2].map((k) => [sign, sign * (2 * u - 1), 2 * v - 1][(k + 2 * face) % 3]);
    const radius = hypot(x, y, z);
    return [(1.25 * x) / radius, (0.8 * y) / radius, z / radius];
  });

const LAYOUTS: Record<string, () => Shape[]> = {
  'three at a corner': () => fan(3),
  'four at a corner': () => fan(4),
  'five at a corner': () => fan(5),
  'T-junctions': () => [
    panel(-1.3, -1.2, 1.3, -0.4),
    panel(-1.3, -0.4, 0.2, 0.4),
    panel(0.2, -0.4, 1.3, 0.4),
    panel(-1.3, 0.4, -0.3, 1.2),
    panel(-0.3, 0.4, 1.3, 1.2),
  ],
  'a closed pebble': pebble,
  'a ridge to keep': () =>
    [0, 1, 2, 3].map((k) => (u, v) => {
      const [x, y, z] = panel(k & 1 ? 0 : -1.2, k & 2 ? 0 : -1.2, k & 1 ? 1.2 : 0, k & 2 ? 1.2 : 0)(u, v);
      return [x, y, z - 0.3 * Math.abs(y)];
    }),
};

/** A bicubic near the shape, with knots of its own, a little out of place and out of true. */
function faultyPatch(shape: Shape, index: number, gap: number, kink: number): Saved {
  const wobble = (k: number): number => sin(2.4 * index * (k + 1) + 1.7 * k + 0.6);
  const knots = [0, 1].map((axis) => {
    const spans = 4 + ((index + axis) % 2);
    const inner = Array.from({ length: spans - 1 }, (_, i) => (i + 1 + 0.15 * wobble(axis)) / spans);
    return [0, 0, 0, 0, ...inner, 1, 1, 1, 1];
  });
  // Each control is a blend of samples that is exact for quadratics, so the patch follows its shape closely.
  const [across, down] = knots.map((own) =>
    own.slice(4).map((_, i) => {
      const [a, b, c] = own.slice(i + 1, i + 4);
      if (a === c) return [[a, 1]];
      const [h, k] = [b - a, c - b];
      if (h * k === 0)
        return [
          [h ? a : c, -1 / 3],
          [(a + c) / 2, 4 / 3],
        ];
      return [
        [a, -(k * k) / (3 * h * (h + k))],
        [b, (h + k) ** 2 / (3 * h * k)],
        [c, -(h * h) / (3 * k * (h + k))],
      ];
    }),
  );
  const faulty: Shape = (u, v) =>
    shape(u, v).map(
      (x, k) => x + 0.5 * gap * wobble(k + 2) + 0.04 * kink * wobble(k + 5) * (u * (1 - u) * v * (1 - v)),
    );
  const points = down.flatMap((vs) =>
    across.map((us) =>
      us
        .flatMap(([u, s]) => vs.map(([v, t]) => faulty(u, v).map((x) => s * t * x)))
        .reduce((sum, term) => sum.map((x, k) => x + term[k])),
    ),
  );
  return { kind: 'nurbs', degree: [3, 3], knots, points };
}

const load = (patches: Saved[]): Promise<Model> => loadSaved('panels.json', { patches });

/** The faulty patches on the left of the healed ones, as the camera first sees them. */
async function sideBySide(faulty: Saved[], healed: Model): Promise<Model> {
  const { patches } = JSON.parse(await saveModel(healed)) as { patches: Saved[] };
  const moved = ({ kind, degree, knots, points }: Saved, way: number): Saved => ({
    kind,
    degree,
    knots,
    points: points.map(([x, y, z]) => [x + 1.4 * way, y, z - way]),
  });
  return load([...faulty.map((patch) => moved(patch, -1)), ...patches.map((patch) => moved(patch, 1))]);
}

export const HEAL_DEMOS: Record<string, Entry> = {
  heal: {
    label: 'Healing gaps and kinks',
    controls: {
      show: { value: 'before and after', choices: ['before and after', 'before', 'after'] },
      layout: { value: 'three at a corner', choices: Object.keys(LAYOUTS) },
      gap: { value: 0.025, min: 0, max: 0.05, step: 0.001 },
      kink: { value: 4, min: 0, max: 10, step: 0.1 },
      strip: { value: 0.5, min: 0.1, max: 0.5, step: 0.01 },
      creaseAngle: { label: 'crease angle', value: 15, min: 0, max: 60, step: 1 },
    },
    async load({ onProgress, signal }, { show, layout, gap, kink, strip, creaseAngle }) {
      const patches = LAYOUTS[String(layout)]().map((shape, i) => faultyPatch(shape, i, Number(gap), Number(kink)));
      const faulty = await load(patches);
      const options = { strip: Number(strip), creaseAngle: Number(creaseAngle), onProgress, signal };
      const { model, seams, movement } = await heal(faulty, options);
      const [before, after] = (['before', 'after'] as const).map((when) => {
        const widest = Math.max(0, ...seams.map((seam) => seam[when].gap));
        const worst = Math.max(0, ...seams.map((seam) => (seam.crease ? 0 : seam[when].kink)));
        return `gap ${widest.toPrecision(2)}, kink ${worst.toPrecision(2)}°`;
      });
      const shown = show === 'before' ? faulty : show === 'after' ? model : await sideBySide(patches, model);
      captions.set(shown, show === 'before' ? before : `${before} → ${after} · moved ${movement.toPrecision(2)}`);
      return shown;
    },
    draw: drawCaption,
  },
};
