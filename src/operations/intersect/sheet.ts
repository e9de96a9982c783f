import { mapPoint, type Affine } from '../../math/affine.js';
import type { Box } from '../../math/box.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { cross, perpendicular, pointAt, scale, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import { assemblyOf } from '../../model/assembly.js';
import { mapBox } from '../../model/bounds.js';
import type { Model } from '../../model/model.js';
import { COLLAPSED } from '../../model/topology.js';
import { UNIT_SQUARE, type Rect, type SpanProgram } from '../../patches/kind.js';
import { piecesOf, spanRect } from '../../patches/rect.js';
import type { Steps } from '../../steps.js';
import { sidesByEdge } from '../joins.js';
import { placeSpan } from '../placed-span.js';
import { boxOfCell, cellOver, type Cell } from './cell.js';

type Evaluates = Pick<SpanProgram, 'evaluate' | 'carrier'>;

/** A part of a surface that has one formula, where it stands, over a unit square of its own. */
export interface Sheet {
  /** Its span, in the coordinates of its part, and the piece of that span. */
  program: SpanProgram;
  record: Float64Array;
  rect: Rect;
  map?: Affine;
  /** The span as placed. Adding `shift` to its positions makes them relative to the origin of the work. */
  placed: Evaluates;
  shift: Vec3;
  /** -1 for a plane. */
  patch: number;
  patchRect: Rect;
  placement?: number;
  /** Sheets that hang together have the same. */
  body: number;
  /** Whether the surface ends at u = 0, v = 0, u = 1 and v = 1, in the order of a Rect. */
  isOpen: readonly boolean[];
  box: Box;
  root?: Cell;
}

/** The side of a patch that each number of a Rect stands for. */
const SIDES = [3, 0, 1, 2];
const NO_BOX: Box = { min: [0, 0, 0], max: [0, 0, 0] };

function bodiesAndBorders(model: Model): [DisjointSets, Set<number>] {
  const [bodies, openSides] = [new DisjointSets(model.patchCount), new Set<number>()];
  const { edgeKind } = model.structure.topology;
  sidesByEdge(model).forEach((sides, edge) => {
    if (sides.length === 1 && edgeKind[edge] !== COLLAPSED) openSides.add(sides[0]);
    for (const other of sides) bodies.join(sides[0] >> 2, other >> 2);
  });
  return [bodies, openSides];
}

/** Every piece of every span of a model, once for each placement. */
export function* sheetsOf(model: Model, origin: Vec3): Steps<Sheet[]> {
  const [bodies, openSides] = bodiesAndBorders(model);
  const assembly = assemblyOf(model.structure);
  const sheets: Sheet[] = [];
  for (let patch = 0; patch < model.patchCount; patch++) {
    const { breaks, program, records } = model.spans(patch);

    for (const [at, record] of records.entries()) {
      yield { done: (patch + at / records.length) / model.patchCount, step: 'bounding' };
      const patchRect = spanRect(breaks, at);
      for (const { rect } of piecesOf(program, record)) {
        const isOpen = SIDES.map(
          (side, k) => rect[k] === k >> 1 && patchRect[k] === k >> 1 && openSides.has(4 * patch + side),
        );
        const [body, shift] = [bodies.find(patch), sub(pointAt(record, 0), assembly ? ZERO : origin)];
        const own: Sheet = {
          program,
          record,
          rect,
          placed: program,
          shift,
          patch,
          patchRect,
          body,
          isOpen,
          box: NO_BOX,
        };
        own.box = boxOfCell(cellOver(own, UNIT_SQUARE));
        if (!assembly) sheets.push(own);
        for (const instance of assembly?.parts[assembly.partOf(patch)].instances ?? []) {
          const { map, placement, index } = instance;
          const local = [...map.slice(0, 9), ...sub(pointAt(map, 3), origin)];
          sheets.push({
            ...own,
            map,
            placement,
            placed: placeSpan(instance, program, record).program,
            shift: mapPoint(local, shift),
            body: body + index * model.patchCount,
            box: mapBox(own.box, local),
          });
        }
      }
    }
  }
  return sheets;
}

/** A square of the plane `normal · x = offset` that reaches well past a model at the origin. The normal is unit. */
export function planeSheet(normal: Vec3, offset: number, size: number): Sheet {
  const du = scale(perpendicular(normal), 4 * size);
  const dv = cross(normal, du);
  const program: SpanProgram = {
    name: 'plane',
    wgsl: '',
    boundCuts: 1,
    bound: (_record, _cell, _axes, out) => void out.fill(0),
    evaluate(_, u, v, out) {
      out.fill(0);
      for (let k = 0; k < 3; k++) {
        out[k] = (u - 0.5) * du[k] + (v - 0.5) * dv[k];
        out[3 + k] = du[k];
        out[6 + k] = dv[k];
      }
    },
  };
  const sheet: Sheet = {
    program,
    record: new Float64Array(4),
    rect: UNIT_SQUARE,
    placed: program,
    shift: scale(normal, offset),
    patch: -1,
    patchRect: UNIT_SQUARE,
    body: 0,
    isOpen: [false, false, false, false],
    box: NO_BOX,
  };
  return { ...sheet, box: boxOfCell(cellOver(sheet, UNIT_SQUARE)) };
}
