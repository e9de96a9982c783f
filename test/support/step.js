// Writes STEP files for tests and benchmarks. It shares no code with the library's own writer.
const real = (x) =>
  String(+x.toPrecision(15))
    .toUpperCase()
    .replace(/^(-?\d+)(E|$)/, '$1.$2');

/** Numbers are reals, BigInts are integers, and strings stand as they are. */
function written(value) {
  if (Array.isArray(value)) return `(${value.map(written).join()})`;
  if (typeof value === 'boolean') return value ? '.T.' : '.F.';
  return typeof value === 'number' ? real(value) : String(value ?? '$');
}

export const [X, Y, Z] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Each method adds entities, and gives the reference to the last. */
export class StepText {
  lines = [];
  size = 0;
  #known = new Map();

  raw(body) {
    this.size += body.length + 9;
    return `#${this.lines.push(`#${this.lines.length + 1}=${body};`)}`;
  }

  add = (type, ...values) => this.raw(type + written(values));
  /** An entity with an empty name. */
  item = (type, ...values) => this.add(type, "''", ...values);
  once(body) {
    if (!this.#known.has(body)) this.#known.set(body, this.raw(body));
    return this.#known.get(body);
  }

  point = (xyz) => this.item('CARTESIAN_POINT', xyz);
  direction = (xyz) => this.once(`DIRECTION('',${written(xyz)})`);
  vector = (xyz) =>
    this.once(`VECTOR('',${this.direction(xyz.map((x) => x / Math.hypot(...xyz)))},${real(Math.hypot(...xyz))})`);
  frame = (origin = [0, 0, 0], z = Z, x = X) =>
    this.item('AXIS2_PLACEMENT_3D', this.point(origin), this.direction(z), this.direction(x));
  line = (from, to) => this.item('LINE', this.point(from), this.vector(to.map((x, k) => x - from[k])));
  circle = (centre, radius) => this.item('CIRCLE', this.frame(centre), radius);
  vertex = (xyz) => this.item('VERTEX_POINT', this.point(xyz));
  edge = (start, end, curve, sense = true) => this.item('EDGE_CURVE', start, end, curve, sense);

  /** A closed edge, counter-clockwise about z. */
  ring([x, y, z], radius) {
    const vertex = this.vertex([x + radius, y, z]);
    return this.edge(vertex, vertex, this.circle([x, y, z], radius));
  }

  /** `uses` are pairs of an edge and its sense. */
  bound(uses) {
    const oriented = uses.map(([edge, sense]) => this.item('ORIENTED_EDGE', '*', '*', edge, sense));
    return this.item('FACE_BOUND', this.item('EDGE_LOOP', oriented), true);
  }

  face = (surface, loops, sense = true) =>
    this.item(
      'ADVANCED_FACE',
      loops.map((uses) => this.bound(uses)),
      surface,
      sense,
    );
  solid = (name, faces) => this.add('MANIFOLD_SOLID_BREP', `'${name}'`, this.item('CLOSED_SHELL', faces));
  sheet = (faces) => this.item('SHELL_BASED_SURFACE_MODEL', [this.item('OPEN_SHELL', faces)]);

  /** The faces of a box, the top first, with holes [x, y, radius] through it along z. */
  plate([x0, y0, z0], [width, depth, height], holes = []) {
    const corners = Array.from({ length: 8 }, (_, i) => [
      x0 + width * (i & 1),
      y0 + depth * ((i >> 1) & 1),
      z0 + height * (i >> 2),
    ]);
    const vertices = corners.map(this.vertex);
    const edges = {};
    const use = (a, b) => {
      const [low, high] = [Math.min(a, b), Math.max(a, b)];
      return [
        (edges[`${low}${high}`] ??= this.edge(vertices[low], vertices[high], this.line(corners[low], corners[high]))),
        a < b,
      ];
    };
    const side = (run, normal, inner = []) =>
      this.face(this.item('PLANE', this.frame(corners[run[0]], normal, normal[0] ? Y : X)), [
        run.map((a, i) => use(a, run[(i + 1) % 4])),
        ...inner,
      ]);
    const rims = holes.map(([x, y, radius]) => [z0, z0 + height].map((z) => this.ring([x0 + x, y0 + y, z], radius)));
    return [
      side(
        [4, 5, 7, 6],
        Z,
        rims.map(([, top]) => [[top, false]]),
      ),
      side(
        [0, 2, 3, 1],
        [0, 0, -1],
        rims.map(([bottom]) => [[bottom, true]]),
      ),
      side([0, 1, 5, 4], [0, -1, 0]),
      side([2, 6, 7, 3], Y),
      side([0, 4, 6, 2], [-1, 0, 0]),
      side([1, 3, 7, 5], X),
      ...holes.map(([x, y, radius], i) =>
        this.face(
          this.item('CYLINDRICAL_SURFACE', this.frame([x0 + x, y0 + y, z0]), radius),
          [[[rims[i][0], false]], [[rims[i][1], true]]],
          false,
        ),
      ),
    ];
  }

  /**
   * The faces of a shape turned about z. Its outline of [radius, z] runs upwards on the outside. A third item is the
   * centre of a convex arc that ends there. `angleUnit` is in radians.
   */
  turned(outline, angleUnit = 1) {
    const rings = outline.map(([radius, z]) => radius > 0 && this.ring([0, 0, z], radius));
    return outline.slice(1).map(([r1, z1, centre], i) => {
      const [r0, z0] = outline[i];
      const loops = [
        [rings[i], true],
        [rings[i + 1], false],
      ]
        .filter(([ring]) => ring)
        .map((use) => [use]);
      const frame = this.frame([0, 0, centre?.[1] ?? z0], !centre && z0 !== z1 && r1 < r0 ? [0, 0, -1] : Z);
      if (centre) {
        const radius = Math.hypot(r1 - centre[0], z1 - centre[1]);
        return this.face(
          centre[0]
            ? this.item('TOROIDAL_SURFACE', frame, centre[0], radius)
            : this.item('SPHERICAL_SURFACE', frame, radius),
          loops,
        );
      }
      if (z0 === z1) return this.face(this.item('PLANE', frame), loops, r1 < r0);
      if (r0 === r1) return this.face(this.item('CYLINDRICAL_SURFACE', frame, r0), loops);
      return this.face(
        this.item('CONICAL_SURFACE', frame, r0, Math.atan(Math.abs(r1 - r0) / (z1 - z0)) / angleUnit),
        loops,
      );
    });
  }

  /** `length` is an SI prefix, or the millimetres in a foot or the like. */
  context({ length = '.MILLI.', degrees = false, uncertainty = 1e-6 } = {}) {
    const metres = (prefix) => this.once(`(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${prefix},.METRE.))`);
    const converted = (name, kind, size, base, exponent) => {
      const measure = this.once(`${kind}_MEASURE_WITH_UNIT(${kind}_MEASURE(${real(size)}),${base})`);
      const dimensions = this.once(`DIMENSIONAL_EXPONENTS(${exponent}.,0.,0.,0.,0.,0.,0.)`);
      return this.once(
        `(${[`CONVERSION_BASED_UNIT('${name}',${measure})`, `${kind}_UNIT()`, `NAMED_UNIT(${dimensions})`].sort().join('')})`,
      );
    };
    const radian = this.once('(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))');
    const units = [
      typeof length === 'number' ? converted('OWN', 'LENGTH', length, metres('.MILLI.'), 1) : metres(length),
      degrees ? converted('DEGREE', 'PLANE_ANGLE', 0.01745329, radian, 0) : radian,
      this.once('(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())'),
    ];
    const closure = this.once(
      `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(${real(uncertainty)}),${units[0]},'distance_accuracy_value','')`,
    );
    return this.raw(
      `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${closure}))` +
        `GLOBAL_UNIT_ASSIGNED_CONTEXT(${written(units)})REPRESENTATION_CONTEXT('',''))`,
    );
  }

  /** Gives its `definition`, its `shape`, and the `origin` that is the shape's first item. */
  product(name, items, { type = 'ADVANCED_BREP_SHAPE_REPRESENTATION', origin = this.frame(), ...units } = {}) {
    const application = this.once("APPLICATION_CONTEXT('automotive design')");
    this.once(`APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,${application})`);
    const product = this.add('PRODUCT', `'${name}'`, `'${name}'`, "''", [
      this.once(`PRODUCT_CONTEXT('',${application},'mechanical')`),
    ]);
    const stage = this.once(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
    const definition = this.item(
      'PRODUCT_DEFINITION',
      "''",
      this.item('PRODUCT_DEFINITION_FORMATION', "''", product),
      stage,
    );
    const context = this.context(units);
    const shape = this.item(type, [origin, ...items], context);
    this.add('SHAPE_DEFINITION_REPRESENTATION', this.item('PRODUCT_DEFINITION_SHAPE', "''", definition), shape);
    return { definition, shape, origin, context };
  }

  /** `children` are [name, product, frame]. `backwards` puts the parent first in each relationship. */
  assembly(name, children, { backwards = false, ...units } = {}) {
    const parent = this.product(
      name,
      children.map(([, , frame]) => frame),
      { type: 'SHAPE_REPRESENTATION', ...units },
    );
    const ordered = (own, outer) => (backwards ? [outer, own] : [own, outer]);
    for (const [own, child, frame] of children) {
      const usage = this.add(
        'NEXT_ASSEMBLY_USAGE_OCCURRENCE',
        `'${own}'`,
        `'${own}'`,
        "''",
        parent.definition,
        child.definition,
        null,
      );
      const transformation = this.item('ITEM_DEFINED_TRANSFORMATION', "''", ...ordered(child.origin, frame));
      const relation = this.raw(
        `(REPRESENTATION_RELATIONSHIP('','',${ordered(child.shape, parent.shape)})` +
          `REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${transformation})SHAPE_REPRESENTATION_RELATIONSHIP())`,
      );
      this.add('CONTEXT_DEPENDENT_SHAPE_REPRESENTATION', relation, this.item('PRODUCT_DEFINITION_SHAPE', "''", usage));
    }
    return parent;
  }

  /** `color` is sRGB or a predefined name. */
  paint(item, color, overridden) {
    const colour = Array.isArray(color)
      ? this.item('COLOUR_RGB', ...color)
      : this.add('DRAUGHTING_PRE_DEFINED_COLOUR', `'${color}'`);
    const fill = this.add(
      'SURFACE_STYLE_FILL_AREA',
      this.item('FILL_AREA_STYLE', [this.item('FILL_AREA_STYLE_COLOUR', colour)]),
    );
    const styles = [
      this.add('PRESENTATION_STYLE_ASSIGNMENT', [
        this.add('SURFACE_STYLE_USAGE', '.BOTH.', this.item('SURFACE_SIDE_STYLE', [fill])),
      ]),
    ];
    return overridden
      ? this.item('OVER_RIDING_STYLED_ITEM', styles, item, overridden)
      : this.item('STYLED_ITEM', styles, item);
  }

  text(name = '') {
    const header = `FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('${name}','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));`;
    return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${this.lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
  }
}

/** A file of one part, whose items `build` makes with a StepText. */
export function stepOf(build, options) {
  const step = new StepText();
  step.product('part', [build(step)].flat(), options);
  return step.text();
}

/** The arguments of `plate` for solid `index` of `largeStep`. No two are alike. */
export function largePlate(index) {
  const growth = (index * 0.6180339887) % 1;
  const holes = [
    [8, 8, 2 + growth],
    [22, 8, 3],
    [8, 20, 2.5],
    [22, 20, 4 - growth],
  ];
  return [
    [40 * (index % 16), 40 * ((index >> 4) % 16), 20 * (index >> 8)],
    [30 + 4 * growth, 28, 5 + 3 * growth],
    holes,
  ];
}

/** A part of about `bytes`, made of distinct plates with ten faces each: six planes and four holes. */
export function largeStep(bytes) {
  return stepOf((step) => {
    const solids = [];
    do solids.push(step.solid(`plate ${solids.length + 1}`, step.plate(...largePlate(solids.length))));
    while (step.size < bytes);
    return solids;
  });
}

/** demos/models/flange.step: a plate with five holes, and one bolt in four of them. */
export function flangeStep() {
  const step = new StepText();
  const seats = [
    [12, 12],
    [68, 12],
    [68, 48],
    [12, 48],
  ];
  const faces = step.plate([-40, -30, 0], [80, 60, 8], [[40, 30, 16], ...seats.map((seat) => [...seat, 4.2])]);
  const outline = [
    [0, -22],
    [3, -22],
    [4, -21],
    [4, 0],
    [7.5, 0],
    [7.5, 1.5],
    [6.6, 3.3, [5.25, 1.5]],
    [0, 5.5, [0, -5.5]],
  ];
  const [plate, bolt] = [step.solid('plate', faces), step.solid('bolt', step.turned(outline))];
  const [platePart, boltPart] = [step.product('plate', [plate]), step.product('bolt', [bolt])];
  const bolts = seats.map(([x, y], i) => [`bolt ${i + 1}`, boltPart, step.frame([x - 40, y - 30, 8])]);
  const { context } = step.assembly('flange', [['plate', platePart, step.frame()], ...bolts]);
  const base = step.paint(plate, [0.27, 0.47, 0.7]);
  const styles = [base, step.paint(faces[6], [0.85, 0.87, 0.9], base), step.paint(bolt, [0.87, 0.68, 0.28])];
  step.item('MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION', styles, context);
  return step.text('flange');
}
