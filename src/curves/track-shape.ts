// Cheap facts about the shape of a track.
import { emptyBox, growBox, type Box } from '../math/box.js';
import { angle, distance, dot, length, sub, type Vec3 } from '../math/vec3.js';
import { arcPoint, trackPoint, trackSteps, type Arc, type Track } from './track.js';

const control = (net: Float64Array, at: number): Vec3 => [
  net[at] / net[at + 3],
  net[at + 1] / net[at + 3],
  net[at + 2] / net[at + 3],
];
const startOf = (arc: Arc): Vec3 => ('net' in arc ? control(arc.net, 0) : arcPoint(arc, 0));
const endOf = (arc: Arc): Vec3 => ('net' in arc ? control(arc.net, arc.net.length - 4) : arcPoint(arc, 1));

export const trackStart = (track: Track): Vec3 => startOf(track[0]);
export const trackEnd = (track: Track): Vec3 => endOf(track[track.length - 1]);
export const trackBreaks = (track: Track): number[] => [track[0].from, ...track.map((arc) => arc.to)];

/** The point at `share` of the parameter's range. */
export const pointAtShare = (track: Track, share: number): Vec3 =>
  trackPoint(track, (1 - share) * track[0].from + share * track[track.length - 1].to);

export const isSegment = (track: Track): boolean =>
  track.length === 1 && 'net' in track[0] && track[0].net.length === 8;

/** `trackSteps`, thinned to about `most` steps, and evenly spaced if they would be fewer than `least`. */
export function boundedSteps(track: Track, density: number, least: number, most: number): number[] {
  if (track.length >= most) {
    const steps = [track[0].from];
    for (let k = 1; k <= most; k++) steps.push(track[Math.round((k * track.length) / most) - 1].to);
    return steps;
  }
  const steps = trackSteps(track, density);
  const last = steps.length - 1;
  if (last < least) {
    const [from, to] = [steps[0], steps[last]];
    for (let k = 1; k <= least; k++) steps[k] = k === least ? to : from + ((to - from) * k) / least;
    return steps;
  }
  const stride = Math.ceil(last / most);
  return stride === 1 ? steps : steps.filter((_, i) => i % stride === 0 || i === last);
}

/** The length of a coarse polyline along the track. */
export function roughLength(track: Track): number {
  if (isSegment(track)) return distance(trackStart(track), trackEnd(track));
  let [total, before] = [0, trackStart(track)];
  for (const t of boundedSteps(track, 1, 3, 12)) total += distance(before, (before = trackPoint(track, t)));
  return total;
}

/** The box of a coarse polyline along the tracks. */
export function roughBox(tracks: Iterable<Track>, box: Box = emptyBox()): Box {
  for (const track of tracks) {
    if (isSegment(track)) for (const end of [trackStart(track), trackEnd(track)]) growBox(box, end);
    else for (const t of boundedSteps(track, 1, 1, 12)) growBox(box, trackPoint(track, t));
  }
  return box;
}

const CORNER = 0.2;

/** Whether the curve turns sharply from one arc to the next. Control points settle nearly every case. */
function isCorner(before: Arc, after: Arc): boolean {
  const joint = startOf(after);
  if ('net' in before && 'net' in after) {
    const into = sub(joint, control(before.net, before.net.length - 8));
    const onward = sub(control(after.net, 4), joint);
    if (dot(into, onward) > Math.cos(CORNER) * length(into) * length(onward)) return false;
  }
  return angle(sub(endOf(before), arcPoint(before, 0.999)), sub(arcPoint(after, 0.001), joint)) >= CORNER;
}

function hasLength(arc: Arc): boolean {
  const start = startOf(arc);
  const least = 1e-14 * length(start);
  return distance(start, endOf(arc)) > least || distance(start, arcPoint(arc, 0.4)) > least;
}

/** The runs of a track between its corners, without its arcs of no length. */
export function smoothRuns(track: Track): Track[] {
  if (track.length === 1) return [track];
  const runs: Arc[][] = [];
  let before: Arc | undefined;
  for (const arc of track) {
    if (!hasLength(arc)) before = undefined;
    else {
      if (before && !isCorner(before, arc)) runs[runs.length - 1].push(arc);
      else runs.push([arc]);
      before = arc;
    }
  }
  return runs;
}

/** The share of the way from `a` to `b` that is nearest to `point`. It may lie outside 0 to 1. */
export function shareAlong(a: Vec3, b: Vec3, point: Vec3): number {
  const chord = sub(b, a);
  return dot(sub(point, a), chord) / dot(chord, chord) || 0;
}
