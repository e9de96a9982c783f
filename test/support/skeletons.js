export const skeletonFile = (solids, rest) => JSON.stringify({ format: 'patchloom', version: 1, solids, ...rest });

/** A zigzag of cubes, every fourth of which has a side branch. */
export function vine(count) {
  const [solids, links] = [[], []];
  for (let i = 0, last; solids.length < count; i++) {
    const centre = [4 * i, 2 * (i % 2), 0];
    const here = solids.push({ shape: 'cube', centre, rotation: [17 * i, 29 * i, 0] }) - 1;
    if (i > 0) links.push([last, here]);
    last = here;
    if (i % 4 === 1 && solids.length < count)
      links.push([here, solids.push({ shape: 'cube', centre: [4 * i, 4, 3], radius: 0.6 }) - 1]);
  }
  return skeletonFile(solids, { links });
}
