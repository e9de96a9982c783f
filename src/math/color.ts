/** Files and screens hold sRGB, but glTF and three.js hold linear light. */
export const linearLight = (x: number): number =>
  x <= 0.04045 ? Math.max(0, x) / 12.92 : Math.min(1, ((x + 0.055) / 1.055) ** 2.4);
