// The statements of an OBJ file's free-form surfaces and trimming curves, gathered into elements.
import { PatchloomError, within } from '../../errors.js';
import type { Group } from '../../model/model.js';
import { parseNumber, parseWhole } from '../text.js';
import type { FreeForm } from './read.js';
import { VertexList } from './vertices.js';

/** A `curv2` or a `surf`, with all up to its `end`. */
export interface Element {
  line: number;
  group: Group;
  basis: string;
  isRational: boolean;
  degree: number[];
  points: number[];
  /** The values of `parm u` and `parm v`. */
  parameters: number[][];
  /** The four numbers of a `surf`. */
  ranges: number[];
  loops: TrimLoop[];
}

export interface TrimLoop {
  isHole: boolean;
  pieces: { from: number; to: number; curve: number }[];
}

export interface Elements {
  surfaces: Element[];
  curves: Element[];
  /** u, v and a weight for each `vp`. */
  parameterPoints: number[];
}

export function elementsOf({ statements }: FreeForm): Elements {
  const [surfaces, curves]: Element[][] = [[], []];
  const vertices = new VertexList('parameter vertex', 3);
  let [type, degree]: [string[], number[]] = [[], []];
  let open: Element | undefined;

  const read = ({ keyword, words, line, group, points }: FreeForm['statements'][number]): void => {
    if (keyword === 'vp') vertices.addWords([words[0] ?? '', words[1] ?? '0', words[2] ?? '1']);
    else if (keyword === 'cstype') type = words;
    else if (keyword === 'deg') degree = words.map(parseWhole);
    else if (keyword === 'end') open = undefined;
    else if (keyword === 'parm') {
      for (const word of words.slice(1)) open?.parameters[words[0] === 'v' ? 1 : 0].push(parseNumber(word));
    } else if (keyword === 'trim' || keyword === 'hole') {
      if (!open || open !== surfaces.at(-1)) throw new PatchloomError('syntax', `${keyword} must stand within a surf`);
      open.loops.push({ isHole: keyword === 'hole', pieces: piecesOf(words, curves.length) });
    } else {
      if (open) throw new PatchloomError('syntax', `the element on line ${open.line} has no end`);
      const isSurface = keyword === 'surf';
      open = {
        line,
        group,
        basis: type.at(-1) ?? '',
        isRational: type[0] === 'rat',
        degree,
        points: isSurface ? points : words.map((word) => vertices.resolve(word, line)),
        parameters: [[], []],
        ranges: isSurface ? words.slice(0, 4).map(parseNumber) : [],
        loops: [],
      };
      (isSurface ? surfaces : curves).push(open);
    }
  };
  for (const statement of statements) within(`line ${statement.line}`, () => read(statement));
  if (open) throw new PatchloomError('syntax', `line ${open.line}: the file is cut off before this element's end`);
  vertices.checkReferences();
  return { surfaces, curves, parameterPoints: [...vertices.values] };
}

function piecesOf(words: string[], curveCount: number): TrimLoop['pieces'] {
  if (words.length === 0 || words.length % 3 !== 0)
    throw new PatchloomError('syntax', 'a loop needs two parameters and a curve for each of its pieces');
  return Array.from({ length: words.length / 3 }, (_, i) => {
    const number = parseWhole(words[3 * i + 2]);
    const curve = number < 0 ? curveCount + number : number - 1;
    return { from: parseNumber(words[3 * i]), to: parseNumber(words[3 * i + 1]), curve };
  });
}
