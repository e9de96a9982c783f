import { checkCurve } from '../../curves/spline.js';
import { PatchloomError, quoted, within } from '../../errors.js';
import { checkDegree } from '../../math/bspline.js';
import type { Network } from '../../model/network.js';
import { parseNumber, parseWhole } from '../text.js';
import type { Statement } from './statements.js';

type Curve = Network['curves'][number];

/** The knots that a `parm` statement stands for. */
export function knotsOf(basis: string, degree: number, parameters: number[], noun = 'curves'): number[] {
  if (basis !== 'bspline' && basis !== 'bezier')
    throw new PatchloomError(
      'unsupported',
      `${noun} of type ${quoted(basis)} cannot be read; export them as bspline or bezier`,
    );
  checkDegree(degree);
  const repeated = (knot: number, i: number): number[] =>
    new Array(degree + Number(i === 0 || i === parameters.length - 1)).fill(knot);
  return basis === 'bezier' ? parameters.flatMap(repeated) : parameters;
}

/** Collects the free-form curves of a file: `cstype`, `deg`, then `curv`, `parm u` and `end` for each. */
export class CurveReader {
  private readonly drafts: (Omit<Curve, 'weights'> & { rational: boolean })[] = [];
  private type?: { basis: string; rational: boolean };
  private degree?: number;
  private open?: { line: number; range: [number, number]; points: number[]; parameters: number[] };

  constructor(private readonly resolve: (word: string, line: number) => number) {}

  /** Whether the statement was one of a curve. */
  read({ keyword, words, line }: Statement): boolean {
    if (keyword === 'cstype') this.type = { basis: words.at(-1) ?? '', rational: words[0] === 'rat' };
    else if (keyword === 'deg') this.degree = parseWhole(words[0] ?? '');
    else if (keyword === 'curv') this.begin(words, line);
    else if (keyword === 'parm')
      for (const word of words[0] === 'u' ? words.slice(1) : []) this.open?.parameters.push(parseNumber(word));
    else if (keyword === 'end') this.end();
    else return false;
    return true;
  }

  /** The curves, once the weights of all vertices are known. */
  finish(weights: readonly number[]): Curve[] {
    if (this.open)
      throw new PatchloomError('syntax', `line ${this.open.line}: the file is cut off before this curve's end`);
    return this.drafts.map(({ rational, ...draft }) => {
      const curve = { ...draft, weights: draft.points.map((point) => (rational ? weights[point] : 1)) };
      within(`line ${curve.line}`, () => checkCurve(curve));
      return curve;
    });
  }

  private begin(words: string[], line: number): void {
    if (this.open) throw new PatchloomError('syntax', `the curve on line ${this.open.line} has no end`);
    if (words.length < 4) throw new PatchloomError('syntax', 'a curve needs a range and at least 2 vertices');
    const points = words.slice(2).map((word) => this.resolve(word, line));
    this.open = { line, range: [parseNumber(words[0]), parseNumber(words[1])], points, parameters: [] };
  }

  private end(): void {
    const { open, type, degree } = this;
    if (!open) return;
    if (!type || degree === undefined)
      throw new PatchloomError('syntax', `the curve on line ${open.line} needs cstype and deg before it`);
    const { parameters, ...curve } = open;
    this.drafts.push({ ...curve, degree, knots: knotsOf(type.basis, degree, parameters), rational: type.rational });
    this.open = undefined;
  }
}
