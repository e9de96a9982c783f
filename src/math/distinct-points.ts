/** Numbers the different points of packed xyz: `pointOf` each entry, and the first entry of each point. */
export function distinctPoints(xyz: Float64Array): { pointOf: Uint32Array; firsts: number[] } {
  const count = xyz.length / 3;
  const words = new Uint32Array(xyz.map((x) => x + 0).buffer);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
  const firsts: number[] = [];
  const isSame = (a: number, b: number): boolean =>
    xyz[3 * a] === xyz[3 * b] && xyz[3 * a + 1] === xyz[3 * b + 1] && xyz[3 * a + 2] === xyz[3 * b + 2];
  const pointOf = new Uint32Array(count).map((_, entry) => {
    let hash = 0;
    for (let k = 0; k < 6; k++) {
      hash = Math.imul(hash ^ words[6 * entry + k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & (slots.length - 1);
    while (slots[slot] >= 0 && !isSame(firsts[slots[slot]], entry)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = firsts.push(entry) - 1;
    return slots[slot];
  });
  return { pointOf, firsts };
}
