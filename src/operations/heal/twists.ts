// The twists at a vertex, which must fit all round it.
import { leastNorm } from '../../math/least-squares.js';
import { add, addScaled, combine, length, lerp, pointAt, scale, sub, type Vec3 } from '../../math/vec3.js';
import type { Corner } from './corner.js';
import { normalPart, reachOf, secondShare, sideJet, type Seam } from './seam.js';
import { LEVER, TILT } from './setting.js';
import { leaving, type Ray, type Sector } from './vertices.js';
import { endSlopes, tiltGamma, type Weights } from './weights.js';

/** The twist that continues the changes of position and tangents with least fuss. */
function wishedTwist(corner: Corner, sector: Sector): Vec3 {
  const { point, tangent, across, twist } = corner.jets.get(sector)!;
  const rate = TILT / corner.setting.strip;
  const turned = sub(add(corner.derivative(sector, 0), corner.derivative(sector, 1)), add(tangent, across));
  return addScaled(twist, normalPart(addScaled(turned, sub(corner.position, point), rate), tangent, across), -rate);
}

/** The R″ that the seam's curve has once the changes at this end are faded into it. */
function wishedBend(corner: Corner, ray: Ray): Vec3 {
  const [a, b] = leaving(ray).map((own) => sideJet(corner.setting.patches, own, 1e-12));
  const [share, reach] = [secondShare(ray.seam!), reachOf(ray.seam!, corner.setting.strip)];
  const moved = sub(corner.position, lerp(a.point, b.point, share));
  const turned = sub(corner.tangents.get(ray)!, lerp(a.tangent, b.tangent, share));
  return add(lerp(a.bend, b.bend, share), combine(moved, -12 / reach ** 2, turned, -6 / reach));
}

/**
 * Makes b′ + α a′ + α′ a = γ R″ + γ′ R′ hold for every smooth seam, by the least change of the twists and of R″. Round
 * an even number of patches that may be impossible or violent, and then γ′ gives way too.
 */
export function settleTwists(
  corner: Corner,
  weightsOf: (seam: Seam) => Weights,
  isOtherFree: (ray: Ray) => boolean,
): void {
  const { links, vertex, setting } = corner;
  const { sectors } = vertex;
  const twists = sectors.map((sector) => wishedTwist(corner, sector));
  const bends = links.map((ray) => wishedBend(corner, ray));
  // The unknowns are scaled so that each moves the surface about as much.
  const bendScale = links.map(({ uses }) => 0.3 * uses[0].extent * uses[1].extent);
  const slopeScale = links.map((ray) => setting.strip / (3 * length(corner.tangents.get(ray)!)));
  const [firstBend, firstSlope] = [sectors.length, 3 * (sectors.length + links.length)];
  const solve = (give: number): number[] | undefined => {
    const [rows, right]: [number[][], number[]] = [[], []];
    const equate = (terms: number[][], rest: Vec3, link?: number): void => {
      for (let c = 0; c < 3; c++) {
        const row = new Array<number>(firstSlope + links.length).fill(0);
        for (const [unknown, factor] of terms) row[3 * unknown + c] += factor;
        if (link !== undefined)
          row[firstSlope + link] = -give * slopeScale[link] * corner.tangents.get(links[link])![c];
        rows.push(row);
        right.push(-rest[c]);
      }
    };
    sectors.forEach(
      ({ twin }, i) =>
        twin &&
        equate(
          [
            [i, 1],
            [i + 1, 1],
          ],
          add(twists[i], twists[i + 1]),
        ),
    );
    links.forEach((ray, k) => {
      const { curve, across, alpha, gamma } = corner.ends.get(ray)!;
      const [alphaSlope, gammaSlope] = endSlopes(weightsOf(ray.seam!), ray.end);
      const terms = ray.uses.map(({ sector, extent }, side) => [
        sectors.indexOf(sector),
        extent * (side ? 1 : alpha![0]),
      ]);
      const known = addScaled(addScaled(scale(across[0], alphaSlope), curve[1], -gammaSlope), bends[k], -gamma![0]);
      const rest = terms.reduce((sum, [i, factor]) => addScaled(sum, twists[i], factor), known);
      equate([...terms, [firstBend + k, -gamma![0] * bendScale[k]]], rest, k);
    });
    return leastNorm(rows, right, give ? Infinity : 1e-11 * Math.max(...[...corner.tangents.values()].map(length)));
  };
  if (links.length === 0) return;
  const stiff = solve(0);
  const isMild = stiff && Math.max(...stiff.map(Math.abs)) * (LEVER * setting.strip) ** 2 <= corner.budget / 20;
  const change = isMild ? stiff : solve(1)!;
  links.forEach((ray, k) => {
    const [end, { sector, extent }] = [corner.ends.get(ray)!, ray.uses[0]];
    const i = sectors.indexOf(sector);
    end.across.push(scale(add(twists[i], pointAt(change, i)), extent));
    if (end.gamma![0] !== 0) end.curve.push(addScaled(bends[k], pointAt(change, firstBend + k), bendScale[k]));
    tiltGamma(weightsOf(ray.seam!), ray.end, change[firstSlope + k] * slopeScale[k], isOtherFree(ray));
  });
}
