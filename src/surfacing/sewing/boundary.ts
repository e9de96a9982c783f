// One loop in space from a boundary that a file gives in space, in its surface's parameters, or in both.
import { lineTrack, reverseTrack, trackPoint, type Track } from '../../curves/track.js';
import {
  boundedSteps,
  pointAtShare,
  roughLength,
  shareAlong,
  smoothRuns,
  trackEnd,
  trackStart,
} from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { clamp, distance, dot, lerp, sub, type Vec3 } from '../../math/vec3.js';
import { chainTracks, reverseLoop } from './chain.js';
import { chartOf, type Uv } from './chart.js';
import { liftTrack, type Sheet } from './sheet.js';

/** Each form is read only if it is needed. */
export interface Boundary {
  space?: () => Track[];
  /** Curves in (u, v, 0). */
  parameters?: () => Track[];
  prefersParameters?: boolean;
}

export interface Loop {
  tracks: Track[];
  /** The same loop as a closed polyline in the sheet's parameters, if it is known to be one. */
  trace?: Uv[];
}

/** As shares of a loop's length: the gap that one vertex may span, and the gap that a straight edge may close. */
const [SMALL_GAP, WIDE_GAP] = [2e-4, 0.02];

const lengthOf = (tracks: readonly Track[]): number => tracks.reduce((sum, track) => sum + roughLength(track), 0);
const lift = (sheet: Sheet, uv: Vec3): Vec3 => sheet.point(uv[0], uv[1]);

/** The smooth runs that have a length, in order, and the sum of their lengths. */
function chained(given: readonly Track[]): { tracks: Track[]; size: number } {
  const runs = given.flatMap(smoothRuns);
  const lengths = runs.map(roughLength);
  const size = lengths.reduce((a, b) => a + b, 0);
  if (!Number.isFinite(size)) throw new PatchloomError('bad-geometry', 'a boundary has points that are not finite');
  return {
    tracks: chainTracks(
      runs.filter((_, i) => lengths[i] > 1e-8 * size),
      1e-7 * size,
    ),
    size,
  };
}

function closedInSpace(given: readonly Track[], tolerance: number): Track[] {
  const { tracks, size } = chained(given);
  return tracks.flatMap((track, i) => {
    const [end, next] = [trackEnd(track), trackStart(tracks[(i + 1) % tracks.length])];
    const gap = distance(end, next);
    if (gap <= Math.max(tolerance, SMALL_GAP * size)) return [track];
    if (gap <= WIDE_GAP * size) return [track, lineTrack(end, next)];
    throw new PatchloomError('bad-geometry', `a boundary is not closed: it has a gap of ${gap.toPrecision(3)}`);
  });
}

/** Files leave out the sides of a loop that lie on a pole or a seam. A jump across a seam is no side, and stays. */
function closedInParameters(sheet: Sheet, given: readonly Track[]): { tracks: Track[]; hasJump: boolean } {
  const { tracks: open, size } = chained(given);
  let hasJump = false;
  const tracks = open.flatMap((track, i) => {
    const [end, next] = [trackEnd(track), trackStart(open[(i + 1) % open.length])];
    if (distance(end, next) <= 1e-6 * size) return [track];
    const [from, middle, to] = [end, lerp(end, next, 0.5), next].map((uv) => lift(sheet, uv));
    const extent = distance(from, lift(sheet, pointAtShare(track, 0.5)));
    if (distance(from, middle) <= SMALL_GAP * extent) return [track];
    if (distance(from, to) > 0.01 * distance(from, middle)) return [track, lineTrack(end, next)];
    hasJump = true;
    return [track];
  });
  return { tracks, hasJump };
}

interface Sample {
  track: Track;
  t: number;
  uv: Vec3;
  point: Vec3;
}

const samplesOf = (sheet: Sheet, tracks: readonly Track[]): Sample[] =>
  tracks.flatMap((track) =>
    boundedSteps(track, 2, sheet.surface.type === 'plane' ? 4 : 8, 24).map((t) => {
      const uv = trackPoint(track, t);
      return { track, t, uv, point: lift(sheet, uv) };
    }),
  );

/** How far a point of a curve in space lies from the sampled loop, and 1 or -1 as they run the same way there or not. */
function probe(sheet: Sheet, samples: readonly Sample[], track: Track): { gap: number; sense: number } {
  const target = pointAtShare(track, 0.45);
  let best = 1;
  let gap = Infinity;
  for (let i = 1; i < samples.length; i++) {
    if (samples[i - 1].track !== samples[i].track) continue;
    const a = samples[i - 1].point;
    const b = samples[i].point;
    const own = distance(target, lerp(a, b, clamp(shareAlong(a, b, target))));
    if (!(own < gap)) continue;
    best = i;
    gap = own;
  }
  const [from, to] = [samples[best - 1], samples[best]];
  const at = (share: number): Vec3 => lift(sheet, trackPoint(to.track, from.t + share * (to.t - from.t)));
  for (let round = 0, share = 0.5; round < 4; round++) {
    const here = at(share);
    gap = Math.min(gap, distance(here, target));
    share = clamp(share + 1e-3 * shareAlong(here, at(share + 1e-3), target), -1, 2);
  }
  return { gap, sense: Math.sign(dot(sub(pointAtShare(track, 0.46), target), sub(to.point, from.point))) };
}

/** The loop in space, turned to run as the samples do, unless it lies elsewhere. */
function aligned(sheet: Sheet, space: Track[], samples: readonly Sample[], tolerance: number): Track[] | undefined {
  const lengths = space.map(roughLength);
  const size = lengths.reduce((a, b) => a + b, 0);
  const longest = space.map((_, i) => i).sort((a, b) => lengths[b] - lengths[a]);
  const probes = new Map(longest.slice(0, 6).map((i) => [i, probe(sheet, samples, space[i])]));
  let vote = 0;
  for (const { gap, sense } of probes.values()) {
    if (!(gap <= Math.max(10 * tolerance, 1e-3 * size))) return undefined;
    vote += sense;
  }
  // The ends of a closed curve do not show which way it was meant to run.
  const tracks = space.map((track, i) => {
    if (space.length === 1 || distance(trackStart(track), trackEnd(track)) > SMALL_GAP * lengths[i]) return track;
    return probes.get(i)?.sense === (vote < 0 ? 1 : -1) ? reverseTrack(track) : track;
  });
  return vote < 0 ? reverseLoop(tracks) : tracks;
}

function liesOn({ surface }: Sheet, tracks: readonly Track[]): boolean {
  const [chart, most] = [chartOf(surface), 2e-3 * lengthOf(tracks)];
  return tracks.slice(0, 6).every((track) => {
    const point = pointAtShare(track, 0.45);
    return distance(chart.point(...chart.locate(point)), point) <= most;
  });
}

const staysIn = ({ domain }: Sheet, samples: readonly Sample[]): boolean =>
  samples.every(({ uv }) => domain.every(([a, b], axis) => Math.abs(uv[axis] - (a + b) / 2 || 0) <= 0.55 * (b - a)));

/** The loop has no tracks if the boundary is one point. */
export function loopOf(sheet: Sheet, boundary: Boundary, tolerance: number): Loop {
  let fault: PatchloomError | undefined;
  const attempt = <T>(read: (() => Track[]) | undefined, close: (tracks: Track[]) => T): T | undefined => {
    try {
      return read && close(read());
    } catch (error) {
      if (!(error instanceof PatchloomError)) throw error;
      fault ??= error;
      return undefined;
    }
  };
  const space = attempt(boundary.space, (tracks) => closedInSpace(tracks, tolerance));
  const isPlain = sheet.surface.type === 'plane' && !boundary.prefersParameters;
  if (space?.length && isPlain && (!boundary.parameters || liesOn(sheet, space))) return { tracks: space };

  const flat = attempt(boundary.parameters, (tracks) => closedInParameters(sheet, tracks));
  if (!flat?.tracks.length) {
    if (space ?? flat) return { tracks: space ?? [] };
    throw fault ?? new PatchloomError('bad-geometry', 'a boundary has no curve');
  }
  const samples = samplesOf(sheet, flat.tracks);
  const trace = flat.hasJump ? undefined : [...samples, samples[0]].map(({ uv }): Uv => [uv[0], uv[1]]);
  if (space?.length) {
    const tracks = aligned(sheet, space, samples, tolerance);
    if (tracks) return { tracks, trace };
    // Parameters far outside the domain follow some other convention, such as degrees.
    if (!staysIn(sheet, samples) || (!boundary.prefersParameters && liesOn(sheet, space))) return { tracks: space };
  } else if (fault && !staysIn(sheet, samples)) throw fault;

  const size = samples.reduce((most, { point }) => Math.max(most, distance(point, samples[0].point)), 0);
  const accuracy = clamp(tolerance / 10, 1e-8 * size, 1e-6 * size);
  const lifted = flat.tracks.flatMap((track) => smoothRuns(liftTrack(sheet, track, accuracy)));
  if (!Number.isFinite(lengthOf(lifted))) throw new PatchloomError('bad-geometry', 'a boundary leaves its surface');
  return { tracks: lifted.filter((track) => roughLength(track) > 1e-6 * size), trace };
}
