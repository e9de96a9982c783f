import normal from '../../shaders/patches/normal.wgsl?raw';
import onePiece from '../../shaders/patches/one-piece.wgsl?raw';
import programInterface from '../../shaders/patches/program.wgsl?raw';
import type { SpanProgram } from '../patches/kind.js';

/** A program with all that its WGSL relies on. */
export const programParts = (program: SpanProgram): string[] => [
  program.wgsl,
  `const PIECED = ${'pieces' in program};`,
  `const CARRIED = ${'carrier' in program};`,
  program.carrier ? '' : 'fn shapeJet(u: f32) -> Jet { return evaluate(u); }',
  program.pieces ? '' : onePiece,
  programInterface,
  normal,
];
