// Cheap facts about the shape of a track.
import { emptyBox, growBox, type Box } from '../math/box.js';
import { angle, distance, sub, type Vec3 } from '../math/vec3.js';
import { arcPoint, trackPoint, trackSteps, type Arc, type Track } from './track.js';

export const trackStart = (track: Track): Vec3 => arcPoint(track[0], 0);
export const trackEnd = (track: Track): Vec3 => arcPoint(track[track.length - 1], 1);
export const trackBreaks = (track: Track): number[] => [track[0].from, ...track.map((arc) => arc.to)];

/** The point at `share` of the parameter's range. */
export const pointAtShare = (track: Track, share: number): Vec3 =>
  trackPoint(track, (1 - share) * track[0].from + share * track[track.length - 1].to);

export const isSegment = (track: Track): boolean =>
  track.length === 1 && 'net' in track[0] && track[0].net.length === 8;

/** `trackSteps`, thinned to about `most` steps, and evenly spaced if they would be fewer than `least`. */
export function boundedSteps(track: Track, density: number, least: number, most: number): number[] {
  const steps = trackSteps(track, density);
  const last = steps.length - 1;
  if (last < least)
    return Array.from({ length: least + 1 }, (_, k) => steps[0] + ((steps[last] - steps[0]) * k) / least);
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
  for (const track of tracks) for (const t of boundedSteps(track, 1, 1, 12)) growBox(box, trackPoint(track, t));
  return box;
}

const CORNER = 0.2;
const chord = (arc: Arc, from: number, to: number): Vec3 => sub(arcPoint(arc, to), arcPoint(arc, from));

/** The runs of a track between its corners, without its arcs of no length. */
export function smoothRuns(track: Track): Track[] {
  if (track.length === 1) return [track];
  const runs: Arc[][] = [];
  let before: Arc | undefined;
  for (const arc of track) {
    const start = arcPoint(arc, 0);
    if (distance(start, arcPoint(arc, 0.4)) <= 1e-14 * Math.hypot(...start)) before = undefined;
    else {
      if (before && angle(chord(before, 0.999, 1), chord(arc, 0, 0.001)) < CORNER) runs[runs.length - 1].push(arc);
      else runs.push([arc]);
      before = arc;
    }
  }
  return runs;
}

/** The share of the way from `a` to `b` that is nearest to `point`. It may lie outside 0 to 1. */
export function shareAlong(a: Vec3, b: Vec3, point: Vec3): number {
  const [x, y, z] = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  return ((point[0] - a[0]) * x + (point[1] - a[1]) * y + (point[2] - a[2]) * z) / (x * x + y * y + z * z) || 0;
}
