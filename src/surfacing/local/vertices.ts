// The derivatives of the edges at a vertex, and the surface there, by the rules of Antonelli (2015).
import { hastened, nodeHandle, type Handle } from '../../curves/local-basis.js';
import { dampedSolver } from '../../math/least-squares.js';
import { range } from '../../math/lists.js';
import { add, addScaled, angle, combine, cross, dot, scale, ZERO, type Vec3 } from '../../math/vec3.js';
import { bendOfJet, fitBend, type VertexJet } from './bend.js';
import { gridFrom, hasFourQuads, intervalsOf, isPlain, type Frame, type Node, type Spoke } from './frame.js';
import { chordOf, shapeSectors, splineHandle } from './sectors.js';

/** Tangents that span less than this share of the edges' own area give no reliable plane. */
const COLLAPSED = 1e-3;

const slopeOf = (spoke: Spoke): Vec3 => scale(chordOf(spoke), 1 / spoke.interval);

/** Each tangent as on a spline that runs on through a mean of the edges opposite. */
export function guessTangents(node: Node): void {
  const { spokes } = node;
  const count = spokes.length;
  if (!isPlain(node) || count === 2 || count === 4) {
    spokes.forEach((spoke, i) => {
      const behind = isPlain(node) ? spokes[(i + count / 2) % count] : spoke.onward;
      spoke.guess = behind ? scale(splineHandle(behind, spoke)[0], 1 / spoke.interval) : slopeOf(spoke);
    });
    return;
  }
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) => spokes.map((_, j) => wave((2 * Math.PI * j) / count)));
  const slopes = spokes.map(slopeOf);
  const [x, y] = [cosines, sines].map((wave) =>
    slopes.reduce((total, slope, j) => addScaled(total, slope, (4 * wave[j]) / count), ZERO),
  );
  spokes.forEach((spoke, i) => {
    let [behind, weights] = [0, 0];
    for (let j = 0; j < count; j++) {
      const weight = Math.max(0, -cosines[(j + count - i) % count]);
      behind += weight * spokes[j].interval;
      weights += weight;
    }
    const share = spoke.interval / (spoke.interval + behind / weights);
    spoke.guess = combine(slopes[i], 1 - 2 * share, combine(x, cosines[i], y, sines[i]), share);
  });
}

/** Fits a polynomial to two points of a first curve along each edge. Its parameters are in units of `unit`. */
function fittedJet({ spokes }: Node, angles: number[], unit: number): VertexJet {
  const samples = spokes.flatMap((spoke, i) => {
    const [chord, { guess, far, interval }] = [chordOf(spoke), spoke];
    const at = (share: number, offset: Vec3): { row: number[]; offset: Vec3 } => {
      const [s, t] = [Math.cos(angles[i]), Math.sin(angles[i])].map((x) => (share * interval * x) / unit);
      const cubics = spokes.length > 3 ? [s * s * s, s * s * t, s * t * t, t * t * t] : [];
      return { row: [s, t, (s * s) / 2, s * t, (t * t) / 2, ...cubics], offset };
    };
    return [
      at(1 / 4, combine(chord, 10 / 64, combine(guess, 9, far.guess, 3), interval / 64)),
      at(1 / 2, combine(chord, 1 / 2, add(guess, far.guess), interval / 8)),
    ];
  });
  const solve = dampedSolver(samples.map(({ row }) => row));
  const [x, y, z] = [0, 1, 2].map((k) => solve(samples.map(({ offset }) => offset[k])));
  return range(5).map((term) => [x[term], y[term], z[term]]);
}

function shapeExtraordinary(node: Node): void {
  const { spokes } = node;
  const gaps = spokes.map(({ guess }, i) => angle(guess, spokes[(i + 1) % spokes.length].guess));
  const whole = gaps.reduce((a, b) => a + b);
  let swept = 0;
  const angles = gaps.map((gap) => (2 * Math.PI * ((swept += gap) - gap)) / whole);
  const unit = spokes.reduce((total, { interval }) => total + interval, 0) / (2 * spokes.length);
  const jet = fittedJet(node, angles, unit);
  const bend = bendOfJet(jet);
  spokes.forEach((spoke, i) => {
    const [c, s] = [Math.cos(angles[i]), Math.sin(angles[i])];
    const second = addScaled(combine(jet[2], c * c, jet[4], s * s), jet[3], 2 * c * s);
    spoke.handle = hastened([combine(jet[0], c, jet[1], s), second], spoke.interval / unit);
    spoke.bend = bend;
  });
}

/** Two splines cross at a vertex of four edges. Among quads, the twist is that of an augmented patch. */
function shapeCrossing(frame: Frame, node: Node): void {
  const { spokes } = node;
  let handles: Handle[];
  let twist: Vec3 | undefined;
  if (hasFourQuads(frame, node)) {
    const at = gridFrom(frame, spokes[0].edge);
    const places = node.isGrid ? range(frame.stencil - 1, 1 - frame.stencil / 2) : range(3, -1);
    const rows = places.map((j) => places.map((i) => at(i, j)));
    const middle = places.length >> 1;
    const lines = [rows[middle], rows.map((row) => row[middle])];
    const [alongRows, alongColumns] = lines.map((line) => intervalsOf(frame, line));
    handles = [nodeHandle(lines[0], alongRows), nodeHandle(lines[1], alongColumns)];
    const tangents = rows.map((row) => nodeHandle(row, alongRows)[0]);
    [twist] = nodeHandle(tangents, alongColumns);
  } else handles = [0, 1].map((i) => splineHandle(spokes[i + 2], spokes[i]));
  const [[ps, pss], [pt, ptt]] = handles;
  const jet = bendOfJet([ps, pt, pss, twist ?? ZERO, ptt]);
  const bend = twist ? jet : fitBend(jet.normal, handles);
  spokes.forEach((spoke, i) => {
    spoke.handle = i < 2 ? handles[i] : hastened(handles[i - 2], -spoke.interval / spokes[i - 2].interval);
    spoke.bend = bend;
  });
}

function hasPlane({ spokes }: Node): boolean {
  let [spanned, expected] = [0, 0];
  spokes.forEach((spoke, i) => {
    const next = spokes[(i + 1) % spokes.length];
    const [area, a, b] = [cross(spoke.handle[0], next.handle[0]), chordOf(spoke), chordOf(next)];
    spanned += dot(area, area);
    expected += dot(a, a) * dot(b, b);
  });
  return spanned > COLLAPSED ** 2 * expected;
}

/** Needs the guesses at the vertex and at its neighbours. Returns whether its rule gave it a tangent plane. */
export function shapeNode(frame: Frame, node: Node): boolean {
  const hasRule = isPlain(node) && node.spokes.length > 2 && !node.tuning;
  if (hasRule) {
    if (node.spokes.length === 4) shapeCrossing(frame, node);
    else shapeExtraordinary(node);
    if (hasPlane(node)) return true;
  }
  shapeSectors(node);
  return !hasRule;
}
