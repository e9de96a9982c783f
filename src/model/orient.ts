/** Two faces that share an edge, and whether they run along it in the same direction, so that one must be turned. */
export type Contact = readonly [a: number, b: number, alike: boolean];

/**
 * Which faces to turn over so that neighbours agree, and the connected part that each belongs to. In each part the
 * majority keeps its side. On a one-sided surface some contacts still disagree afterwards.
 */
export function orientFaces(count: number, contacts: readonly Contact[]): { turned: Uint8Array; part: Int32Array } {
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(2 * contacts.length);
  for (let end = 0; end < next.length; end++) {
    const face = contacts[end >> 1][end & 1] as number;
    next[end] = first[face];
    first[face] = end;
  }
  const turned = new Uint8Array(count);
  const part = new Int32Array(count).fill(-1);
  for (let seed = 0; seed < count; seed++) {
    if (part[seed] >= 0) continue;
    part[seed] = seed;
    const members = [seed];
    for (const face of members) {
      for (let end = first[face]; end >= 0; end = next[end]) {
        const [a, b, alike] = contacts[end >> 1];
        const other = end & 1 ? a : b;
        if (part[other] >= 0) continue;
        part[other] = seed;
        turned[other] = turned[face] ^ Number(alike);
        members.push(other);
      }
    }
    if (2 * members.filter((face) => turned[face]).length > members.length)
      for (const face of members) turned[face] ^= 1;
  }
  return { turned, part };
}
