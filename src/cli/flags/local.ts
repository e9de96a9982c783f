import { Option } from 'commander';
import { numberWhere } from '../parsers.js';

export const LOCAL_FLAGS: Option[] = [
  new Option(
    '--knot-power <power>',
    "a local surface's knot intervals are its chords to this power (default: 0.5)",
  ).argParser(numberWhere((power) => power >= 0 && power <= 1, 'from 0 to 1')),
  new Option('--stencil <points>', 'how many points in a row shape a local-g2 patch: 4 or 6 (default: 4)').argParser(
    numberWhere((points) => points === 4 || points === 6, '4 or 6'),
  ),
];
