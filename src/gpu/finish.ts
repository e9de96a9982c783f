import displacedWgsl from '../../shaders/passes/finish/displaced.wgsl?raw';
import heightMapWgsl from '../../shaders/passes/finish/height-map.wgsl?raw';
import plainWgsl from '../../shaders/passes/finish/plain.wgsl?raw';
import { checkPositive, PatchloomError } from '../errors.js';

/** Moves the surface along its normal. Give `wgsl` or `texture`. */
export interface Displacement {
  /** Defines `fn displace(position: vec3f, normal: vec3f, uv: vec2f) -> f32`, the height in model units. */
  wgsl?: string;
  /** What that WGSL uses at `@group(1) @binding(0)`, `@binding(1)` and so on. */
  resources?: GPUBindingResource[];
  /** A filterable, repeating height map, in which red of 1 is a height of `amplitude`. */
  texture?: GPUTexture;
  /** The greatest height, up or down. Heights are clamped to it. */
  amplitude: number;
  /** The shortest wave of that height, in model units; it sets the adaptive rates. Default: 1/16 of the model's size. */
  wavelength?: number;
}

/** The last step in making a vertex: WGSL that defines `finishVertex`, and what the rates must know of it. */
export interface Finish {
  wgsl: string;
  foreign?: string;
  resources: GPUBindingResource[];
  amplitude: number;
  waveNumber: number;
  /** Whether it puts curvatures in the place of the texture coordinates, which a placement then scales. */
  hasCurvatures?: boolean;
}

export const PLAIN: Finish = { wgsl: plainWgsl, resources: [], amplitude: 0, waveNumber: 0 };

export function finishOf(device: GPUDevice, displacement: Displacement | undefined, size: number): Finish {
  if (!displacement) return PLAIN;
  const { wgsl, resources = [], texture, amplitude, wavelength = size / 16 } = displacement;
  if ((typeof wgsl === 'string') === Boolean(texture))
    throw new PatchloomError('bad-option', 'a displacement takes either wgsl or a texture');
  checkPositive("the displacement's amplitude", amplitude);
  checkPositive("the displacement's wavelength", wavelength);
  const sampler = (): GPUSampler =>
    device.createSampler({ magFilter: 'linear', minFilter: 'linear', addressModeU: 'repeat', addressModeV: 'repeat' });
  return {
    wgsl: `${wgsl ?? heightMapWgsl}\n${displacedWgsl}`,
    foreign: wgsl,
    resources: texture ? [texture.createView(), sampler()] : resources,
    amplitude,
    waveNumber: (2 * Math.PI) / wavelength,
  };
}
