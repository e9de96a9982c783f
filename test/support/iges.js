// Small IGES files, written in code.
const TURN = 2 * Math.PI;
export const DEPENDENT = 10000;

const field = (value) => (typeof value === 'string' ? `${Buffer.byteLength(value)}H${value}` : String(value ?? ''));

/** Fields in records of `width` columns. Only a string may run over a record's end. */
function wrap(fields, [comma, stop], width) {
  const lines = [''];
  fields.forEach((text, i) => {
    const word = text + (i === fields.length - 1 ? stop : comma);
    if (lines.at(-1).length + word.length > width && word.length <= width) lines.push('');
    lines[lines.length - 1] += word;
    while (lines.at(-1).length > width) lines.splice(-1, 1, lines.at(-1).slice(0, width), lines.at(-1).slice(width));
  });
  return lines;
}

/** Each method adds entities, and returns the directory entry number of the last. */
export class Iges {
  entities = [];

  /** The number that the next entity will get. */
  get next() {
    return 2 * this.entities.length + 1;
  }

  add(type, parameters, traits = {}) {
    return 2 * this.entities.push({ type, parameters: parameters.flat(3), ...traits }) - 1;
  }

  line = (a, b, traits) => this.add(110, [a, b], traits);
  composite = (curves, traits) => this.add(102, [curves.length, curves], traits);
  polygon = (points) => this.composite(points.map((point, i) => this.line(point, points[(i + 1) % points.length])));
  group = (members, traits) => this.add(402, [members.length, members], { form: 7, ...traits });
  /** The fields that give an entity a name, after its own. */
  named = (name) => [0, 1, this.add(406, [1, name], { form: 15, status: DEPENDENT })];
  matrix = (rows, traits) => this.add(124, rows, traits);
  shift = ([x, y, z], traits) => this.matrix([1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z], traits);

  /** Counter-clockwise about z. */
  arc([x, y, z], radius, from = 0, to = from, traits) {
    const at = (angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    return this.add(100, [z, x, y, at(from), at(to)], traits);
  }

  spline(degree, knots, points, { weights = points.map(() => 1), range = [knots[0], knots.at(-1)] } = {}) {
    return this.add(126, [points.length - 1, degree, 0, 0, 0, 0, knots, weights, points, range]);
  }

  /** `rows` of points along u, as one Bézier patch over the unit square. */
  patch(rows, { weights = rows.flat().map(() => 1), range = [0, 1, 0, 1], ...traits } = {}) {
    const degree = [rows[0].length - 1, rows.length - 1];
    const knots = degree.map((p) => [Array(p + 1).fill(0), Array(p + 1).fill(1)]);
    return this.add(128, [degree, degree, 0, 0, 0, 0, 0, knots, weights, rows, range], traits);
  }

  plane = (normal, offset, bound = 0, traits) => this.add(108, [normal, offset, bound, 0, 0, 0, 0], traits);

  /** About the z axis, or the line through `origin` along it. */
  revolved(profile, { from = 0, to = TURN, origin = [0, 0, 0], ...traits } = {}) {
    return this.add(120, [this.line(origin, [origin[0], origin[1], origin[2] + 1]), profile, from, to], traits);
  }

  /** Loops are `{ space, flat, prefer }`, or a curve in space. Without an outer loop, the surface's border is one. */
  trimmed(surface, outer, holes = [], { tail = [], ...traits } = {}) {
    const on = (loop) => {
      const { space = 0, flat = 0, prefer = 0 } = typeof loop === 'number' ? { space: loop } : loop;
      return this.add(142, [0, surface, flat, space, prefer]);
    };
    return this.add(144, [surface, outer ? 1 : 0, holes.length, outer ? on(outer) : 0, holes.map(on), tail], traits);
  }

  /** Six faces in no consistent sense. The two across z get the loops of `holesAt(z)`. */
  box(low, high, { holesAt = () => [], ...traits } = {}) {
    return [0, 1, 2].flatMap((axis) =>
      [low[axis], high[axis]].map((level) => {
        const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
        const corner = (p, q) => Object.assign([], { [axis]: level, [a]: p[a], [b]: q[b] });
        const outline = this.polygon([corner(low, low), corner(high, low), corner(high, high), corner(low, high)]);
        const plane = this.plane(
          [0, 1, 2].map((k) => Number(k === axis)),
          level,
        );
        return this.trimmed(plane, outline, axis === 2 ? holesAt(level) : [], traits);
      }),
    );
  }

  /** A box with a round hole along z, whose circles start elsewhere than its wall's seam. */
  drilledBox(low, high, radius) {
    const [x, y] = [0, 1].map((k) => (low[k] + high[k]) / 2);
    const wall = this.revolved(this.line([x + radius, y, low[2]], [x + radius, y, high[2]]), { origin: [x, y, 0] });
    return [...this.box(low, high, { holesAt: (z) => [this.arc([x, y, z], radius, 1)] }), wall];
  }

  text({ unit = [2, 'MM'], scale = 1, resolution = 1e-6, delimiters = [',', ';'], number = String } = {}) {
    const written = (value) => (typeof value === 'number' && !Number.isInteger(value) ? number(value) : field(value));
    const record = (data, letter, i) => `${data.padEnd(72)}${letter}${String(i + 1).padStart(7)}\n`;
    const columns = (values) => values.map((value) => String(value).padStart(8)).join('');
    const head = [...delimiters, 'sample', 'a,b;c.igs', 'tests', '1', 32, 38, 6, 308, 15, null, scale, ...unit];
    const global = wrap([...head, 1, 1, '20200101.000000', resolution, 1000].map(written), delimiters, 72);
    const [directory, data] = [[], []];
    this.entities.forEach(({ type, parameters, form = 0, matrix = 0, color = 0, status = 0 }, i) => {
      const lines = wrap([type, ...parameters].map(written), delimiters, 64);
      directory.push(columns([type, data.length + 1, 0, 0, 0, 0, matrix, 0, String(status).padStart(8, '0')]));
      directory.push(columns([type, 0, color, lines.length, form]));
      for (const line of lines) data.push(line.padEnd(64) + columns([2 * i + 1]));
    });
    const sections = Object.entries({ S: ['A test'], G: global, D: directory, P: data });
    const counts = sections.map(([letter, lines]) => letter + String(lines.length).padStart(7)).join('');
    return (
      sections.flatMap(([letter, lines]) => lines.map((line, i) => record(line, letter, i))).join('') +
      record(counts, 'T', 0)
    );
  }
}

/** The text of the file that `build` fills. */
export function igesOf(build, options) {
  const file = new Iges();
  build(file);
  return file.text(options);
}

/** About `bytes` of IGES: drilled boxes of different sizes, each a closed solid of seven loose faces. */
export function largeIges(bytes) {
  const boxes = (count) =>
    igesOf((file) => {
      const side = Math.ceil(Math.cbrt(count));
      for (let i = 0; i < count; i++) {
        const low = [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)].map((k) => 20 * k);
        const high = low.map((x, k) => x + 10 + ((i * (37 + 24 * k)) % 509) / 64);
        file.drilledBox(low, high, 2 + (i % 97) / 64);
      }
    });
  return boxes(Math.max(1, Math.round(bytes / (boxes(50).length / 50))));
}

/** The area and the signed volume of a mesh. */
export function measuresOf({ positions, indices }) {
  let [area, volume] = [0, 0];
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((j) => [0, 1, 2].map((k) => positions[3 * indices[i + j] + k]));
    const [p, q] = [b, c].map((corner) => corner.map((x, k) => x - a[k]));
    const normal = [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
    area += Math.hypot(...normal) / 2;
    volume += (a[0] * normal[0] + a[1] * normal[1] + a[2] * normal[2]) / 6;
  }
  return { area, volume };
}
