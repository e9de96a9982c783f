// Solids and sheets as CAD faces, with their areas and volumes in closed form.
import { curveThrough } from '../../src/curves/curve.ts';
import { ellipseTrack, lineTrack, nurbsTrack, partOfTrack, trackPoint, trackRange } from '../../src/curves/track.ts';
import { IDENTITY } from '../../src/math/affine.ts';
import { add, addScaled, cross, distance, dot, perpendicular, scale, turn, unit, ZERO } from '../../src/math/vec3.ts';
import { patchPoint } from '../../src/patches/evaluate.ts';
import { nurbs, nurbsPatch } from '../../src/patches/nurbs.ts';
import { finish } from '../../src/steps.ts';
import { modelOfBrep } from '../../src/surfacing/trimming/index.ts';

const { PI, cos, sin, sqrt, tan } = Math;
const TURN = 2 * PI;
const Z = [0, 0, 1];

export function frameOf(origin, z = Z, spin = 0) {
  const x = turn(perpendicular(z), z, spin);
  return { origin, x, y: cross(z, x), z };
}

export const against = (loop) => loop.map((edge) => edge ^ 1).reverse();

export class Solid {
  part = {
    name: 'part',
    placements: [{ name: '', map: IDENTITY }],
    bodies: [{ name: '' }],
    vertices: [],
    edges: [],
    faces: [],
  };

  vertex(point) {
    const found = this.part.vertices.findIndex((own) => distance(own, point) < 1e-9);
    return found >= 0 ? found : this.part.vertices.push(point) - 1;
  }

  edge(curve) {
    const [start, end] = trackRange(curve).map((t) => this.vertex(trackPoint(curve, t)));
    return 2 * (this.part.edges.push({ start, end, curve }) - 1);
  }

  /** A closed curve as so many edges. */
  loop(curve, count = 1) {
    const [from, to] = trackRange(curve);
    const at = (k) => (k === count ? to : from + ((to - from) * k) / count);
    return Array.from({ length: count }, (_, k) => this.edge(partOfTrack(curve, at(k), at(k + 1))));
  }

  /** Counter-clockwise about the frame's z. */
  circle({ origin, x, y }, radius, count) {
    return this.loop(ellipseTrack(origin, scale(x, radius), scale(y, radius), 0, TURN), count);
  }

  face(surface, loops, isReversed = false) {
    this.part.faces.push({ label: `face ${this.part.faces.length + 1}`, body: 0, surface, isReversed, loops });
    return this;
  }

  plane(origin, normal, ...loops) {
    return this.face({ type: 'plane', frame: frameOf(origin, normal) }, loops);
  }

  get brep() {
    return { parts: [this.part], tolerance: 1e-7 };
  }

  model(options = { strict: true }) {
    return finish(modelOfBrep(this.brep, options, []));
  }
}

/** Often a special value, at which points line up with knots, seams and poles, or very nearly do. */
function angleOf(random) {
  const kind = random();
  const special = (PI / 4) * Math.floor(8 * random());
  return kind < 0.4 ? special : kind < 0.6 ? special + 10 ** (-8 + 7 * random()) : TURN * random();
}

const directionOf = (random, [a, b] = [angleOf(random), angleOf(random)]) => [sin(a) * cos(b), sin(a) * sin(b), cos(a)];

const countOf = (random) => 1 + Math.floor(3 * random());

/** Each gives a solid from a source of random numbers, with its area and its volume. */
export const SOLIDS = {
  'a sphere cut by a plane'(random) {
    const [solid, normal] = [new Solid(), directionOf(random)];
    // A third of the cuts pass through a pole, or close by it.
    const h = Math.min(
      0.95,
      random() < 0.33 ? Math.abs(normal[2]) * (random() < 0.5 ? 1 : 0.99) : 1.8 * random() - 0.9,
    );
    const rim = solid.circle(frameOf(scale(normal, h), normal, angleOf(random)), sqrt(1 - h * h), countOf(random));
    solid
      .plane(scale(normal, h), normal, rim)
      .face({ type: 'sphere', frame: frameOf(ZERO), radius: 1 }, [against(rim)]);
    return { solid, area: TURN * (1 + h) + PI * (1 - h * h), volume: (PI * (1 + h) ** 2 * (2 - h)) / 3 };
  },

  'a cylinder with a slanted top'(random) {
    const [solid, slant] = [new Solid(), random() < 0.2 ? 0 : random()];
    const { x, y } = frameOf(ZERO, Z, angleOf(random));
    const start = angleOf(random);
    const low = solid.circle(frameOf(ZERO, Z, angleOf(random)), 1, countOf(random));
    const long = addScaled(x, Z, tan(slant));
    const high = solid.loop(ellipseTrack([0, 0, 2], long, y, start, start + TURN), countOf(random));
    solid.plane(ZERO, [0, 0, -1], against(low)).plane([0, 0, 2], unit(cross(long, y)), high);
    solid.face({ type: 'cylinder', frame: frameOf([0, 0, 7]), radius: 1 }, [low, against(high)]);
    return { solid, area: 5 * PI + PI / cos(slant), volume: TURN };
  },

  'a cone with its apex'(random) {
    const [solid, axis, angle] = [new Solid(), directionOf(random), 0.1 + 1.3 * random()];
    const [radius, apex] = [tan(angle), scale(axis, -1)];
    const rim = solid.circle(frameOf(ZERO, axis, angleOf(random)), radius, countOf(random));
    const seam = solid.edge(lineTrack(solid.part.vertices[0], apex));
    const loops = random() < 0.5 ? [against(rim)] : [[...against(rim), seam, seam ^ 1]];
    solid.plane(ZERO, axis, rim).face({ type: 'cone', frame: frameOf(ZERO, axis), radius, angle }, loops);
    return { solid, area: PI * radius * (radius + 1 / cos(angle)), volume: (PI * radius * radius) / 3 };
  },

  'a bend of a torus'(random) {
    const [solid, major] = [new Solid(), 1.2 + 2 * random()];
    const start = angleOf(random);
    const sweep = 0.1 + (angleOf(random) % 6);
    const [first, last] = [start, start + sweep].map((a) =>
      frameOf([major * cos(a), major * sin(a), 0], [-sin(a), cos(a), 0], angleOf(random)),
    );
    const [from, to] = [first, last].map((frame) => solid.circle(frame, 1, countOf(random)));
    solid.plane(first.origin, scale(first.z, -1), against(from)).plane(last.origin, last.z, to);
    solid.face({ type: 'torus', frame: frameOf(ZERO), major, minor: 1 }, [from, against(to)]);
    return { solid, area: TURN * (1 + major * sweep), volume: PI * major * sweep };
  },

  'a torus cut across its axis'(random) {
    const [solid, a] = [new Solid(), random() < 0.3 ? 0 : 2.6 * random() - 1.3];
    const [outer, inner] = [1, -1].map((sign) =>
      solid.circle(frameOf([0, 0, sin(a)], Z, angleOf(random)), 3 + sign * cos(a), countOf(random)),
    );
    solid.plane([0, 0, sin(a)], Z, outer, against(inner));
    solid.face({ type: 'torus', frame: frameOf(ZERO), major: 3, minor: 1 }, [against(outer), inner]);
    return { solid, area: 3 * TURN * (PI + 2 * a + 2 * cos(a)), volume: 3 * TURN * (PI / 2 + a + sin(a) * cos(a)) };
  },

  'a disc with holes'(random) {
    const solid = new Solid();
    const holes = [];
    for (let k = 0; k < 12; k++) {
      const onGrid = () => (random() < 0.6 ? Math.round(6 * random() - 3) : 6 * random() - 3);
      const [centre, radius] = [[onGrid(), onGrid(), 0], random() < 0.5 ? 0.49 : 0.05 + 0.6 * random()];
      if (holes.every((hole) => distance(hole.centre, centre) > hole.radius + radius + 0.005))
        holes.push({ centre, radius });
    }
    const [lows, highs] = [[], []];
    [{ centre: ZERO, radius: 5 }, ...holes].forEach(({ centre, radius }, isHole) => {
      const [low, high] = [centre, add(centre, Z)].map((own) => {
        const loop = solid.circle(frameOf(own, Z, angleOf(random)), radius, countOf(random));
        return isHole ? against(loop) : loop;
      });
      solid.face({ type: 'cylinder', frame: frameOf(centre), radius }, [low, against(high)], isHole > 0);
      lows.push(against(low));
      highs.push(high);
    });
    solid.plane(ZERO, [0, 0, -1], ...lows).plane(Z, Z, ...highs);
    const sum = (power) => holes.reduce((total, { radius }) => total + radius ** power, 0);
    return { solid, area: TURN * (25 - sum(2) + 5 + sum(1)), volume: PI * (25 - sum(2)) };
  },

  'a rod with a hole across it'(random) {
    const [solid, radius, spin] = [new Solid(), 0.2 + 0.7 * random(), angleOf(random)];
    const { x, y } = frameOf(ZERO, Z, spin);
    const [low, high] = [-2, 2].map((z) => solid.circle(frameOf([0, 0, z], Z, angleOf(random)), 1, countOf(random)));
    const [front, back] = [1, -1].map((sign) => {
      const start = angleOf(random);
      const at = (a) =>
        add(
          addScaled(scale(x, sign * sqrt(1 - (radius * cos(a)) ** 2)), y, radius * cos(a)),
          scale(Z, radius * sin(a)),
        );
      return solid.loop(
        closedTrack((t) => at(start + TURN * t), 160),
        countOf(random),
      );
    });
    solid.plane([0, 0, -2], [0, 0, -1], against(low)).plane([0, 0, 2], Z, high);
    solid.face({ type: 'cylinder', frame: frameOf(ZERO), radius: 1 }, [low, against(high), against(front), back]);
    solid.face({ type: 'cylinder', frame: frameOf(ZERO, x), radius }, [front, against(back)], true);
    const depth = (a) => sqrt(1 - (radius * cos(a)) ** 2);
    const round = (f) =>
      Array.from({ length: 200 }, (_, k) => f((TURN * k) / 200)).reduce((p, q) => p + q) * (TURN / 200);
    return {
      solid,
      area: 10 * PI + round((a) => 2 * radius * depth(a) - (2 * (radius * sin(a)) ** 2) / depth(a)),
      volume: 4 * PI - round((a) => 2 * (radius * sin(a)) ** 2 * depth(a)),
    };
  },
};

function closedTrack(pointAt, steps) {
  const { degree, knots, points } = curveThrough(
    Array.from({ length: steps + 1 }, (_, k) => pointAt((k % steps) / steps)),
  );
  return nurbsTrack(degree, knots, points.flat());
}

/** A wavy loop, and a hole in it, on a rational surface of 3 x 2 spans. `radii` gives both in polar form about the middle. */
export function trimmedSheet(random) {
  const points = Array.from({ length: 24 }, (_, at) => [(at % 6) / 5, Math.floor(at / 6) / 3, 0.4 * random()]);
  const surface = {
    degree: [3, 2],
    knots: [
      [0, 0, 0, 0, 0.3, 0.55, 1, 1, 1, 1],
      [0, 0, 0, 0.5, 1, 1, 1],
    ],
    points: points.flat(),
    weights: points.map(() => 0.8 + 0.4 * random()),
  };

  const spans = nurbs.spans(nurbsPatch(surface));
  const [lobes, phase, solid] = [2 + Math.floor(4 * random()), TURN * random(), new Solid()];
  const radii = [(a) => 0.38 + 0.08 * cos(lobes * a + phase), () => 0.12];
  const [outer, inner] = radii.map((radius) =>
    solid.loop(
      closedTrack((t, a = TURN * t) => patchPoint(spans, 0.5 + radius(a) * cos(a), 0.5 + radius(a) * sin(a)), 200),
      countOf(random),
    ),
  );
  return { solid: solid.face({ type: 'nurbs', ...surface }, [outer, against(inner)]), spans, radii };
}

export function measuresOf({ positions, indices }) {
  let [area, volume] = [0, 0];
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) =>
      Array.from(positions.subarray(3 * indices[at + k], 3 * indices[at + k] + 3)),
    );
    const normal = cross(addScaled(b, a, -1), addScaled(c, a, -1));
    area += Math.hypot(...normal) / 2;
    volume += dot(normal, a) / 6;
  }

  return { area, volume };
}
