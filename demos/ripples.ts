import type { Displacement, Model } from 'patchloom';

export function ripplesFor({ size, bounds }: Model): Displacement {
  const [amplitude, wavelength] = [size / 500, size / 30];
  const wgsl = `fn displace(position: vec3f, normal: vec3f, uv: vec2f) -> f32 {
    return f32(${amplitude}) * sin(distance(position, vec3f(${bounds.max})) * f32(${(2 * Math.PI) / wavelength}));
  }`;
  return { wgsl, amplitude, wavelength };
}
