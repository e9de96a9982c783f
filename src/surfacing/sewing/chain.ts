// Puts the curves of a boundary head to tail.
import { reverseTrack, type Track } from '../../curves/track.js';
import { trackEnd, trackStart } from '../../curves/track-shape.js';
import { distance } from '../../math/vec3.js';

/** How far ahead the next curve is looked for, which keeps the time linear. */
const MOST_AHEAD = 1000;

/** The curves in order, each turned if need be. The given order and senses hold wherever they leave at most `slack`. */
export function chainTracks(tracks: readonly Track[], slack: number): Track[] {
  const links = tracks.map((track) => ({ track, start: trackStart(track), end: trackEnd(track) }));
  const turn = (i: number): void => {
    links[i] = { track: reverseTrack(links[i].track), start: links[i].end, end: links[i].start };
  };
  if (links.length > 1) {
    const gapFrom = (end: 'start' | 'end'): number =>
      Math.min(distance(links[0][end], links[1].start), distance(links[0][end], links[1].end));
    if (gapFrom('end') > slack && gapFrom('start') < gapFrom('end') / 8) turn(0);
  }
  for (let i = 1; i < links.length; i++) {
    const { end } = links[i - 1];
    const given = distance(end, links[i].start);
    if (given <= slack) continue;
    // A gap that no other curve closes far better is a real one, as at a pole.
    let [best, isTurned, least] = [i, false, given / 8];
    for (let j = i; j < Math.min(links.length, i + MOST_AHEAD) && least > slack / 8; j++) {
      const [head, tail] = [distance(end, links[j].start), distance(end, links[j].end)];
      if (Math.min(head, tail) < least) [best, isTurned, least] = [j, tail < head, Math.min(head, tail)];
    }
    [links[i], links[best]] = [links[best], links[i]];
    if (isTurned) turn(i);
  }
  return links.map(({ track }) => track);
}

export const reverseLoop = (loop: readonly Track[]): Track[] => loop.map(reverseTrack).reverse();
