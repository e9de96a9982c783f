// A design is an input, the options that make its surface, and where its points have been moved to.
import { saveModel, type LoadOptions, type Model } from 'patchloom';
import type { Input } from '../../src/formats/jobs.js';
import { load, recipes } from '../../src/formats/load.js';
import { decodeText } from '../../src/formats/decode.js';
import { loadInWorker } from '../../src/worker/load.js';

/** Larger files load in a worker. Smaller ones load in less time than it would take to edit them there. */
const WORKER_BYTES = 500_000;

export interface Edits {
  options: LoadOptions;
  points?: Float64Array;
}

export interface Design extends Edits {
  input?: Input;
  /** The surface for these options, with its points at rest. */
  rest: Model;
}

export function designOf(rest: Model): Design {
  const recipe = recipes.get(rest.structure);
  return { input: recipe?.input, options: recipe?.options ?? {}, rest };
}

export const modelOf = ({ rest, points }: Design): Model => (points ? rest.withPoints(points) : rest);

export function inputKindOf({ rest }: Design): 'cage' | 'network' | 'patches' {
  const modules = recipes.get(rest.structure)?.modules ?? [];
  if (modules.some((name) => ['network', 'cover', 'tension', 'sketch'].includes(name))) return 'network';
  if (modules.includes('local')) return rest.source.outlines ? 'network' : 'cage';
  return modules.some((name) => ['subdivision', 'gregory', 'rounding', 'minimumNorm'].includes(name))
    ? 'cage'
    : 'patches';
}

export async function edited(design: Design, edits: Partial<Edits>): Promise<Design> {
  return { ...design, ...edits, rest: edits.options ? await load(design.input!, edits.options) : design.rest };
}

/** The saved form. Where that is only patches, the design goes in too, so that the cage or the curves can be edited again. */
export async function saveDesign(design: Design): Promise<string> {
  const { input, options, points, rest } = design;
  const text = await saveModel(modelOf(design));
  if (!input || inputKindOf(design) === 'patches' || 'subdivision' in rest.source) return text;
  const plain = { input: 'content' in input ? { content: decodeText(input.content) } : input, options, points };
  const json = JSON.stringify(plain, (_, value) => (ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value));
  return `${text.trimEnd().slice(0, -1)},\n"design":${json}}\n`;
}

export async function openDesign(content: ArrayBuffer, given: LoadOptions): Promise<Design> {
  const json = /\.json$/i.test(given.name ?? '') ? decodeText(content) : '';
  if (json.includes('"design"')) {
    try {
      const { input, options, points } = JSON.parse(json).design;
      const design = { ...designOf(await load(input, options)), points: points && Float64Array.from(points) };
      modelOf(design);
      return design;
    } catch {
      // The patches beside it are the whole surface, and they open below.
    }
  }
  // A saved cage names its method, which the panel must show.
  const isBlended = /"surface"\s*:\s*"catmull-clark-c2"/.test(json);
  const options: LoadOptions = isBlended ? { surface: 'catmull-clark-c2', ...given } : given;
  return designOf(await (content.byteLength > WORKER_BYTES ? loadInWorker : load)({ content }, options));
}
