import { expect, test } from 'vitest';
import { failure } from '../support/expect.js';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { CLOSED_NAMES } from '../support/sweep.js';

const inChrome = useChrome();
const displace = (body) => `fn displace(position: vec3f, normal: vec3f, uv: vec2f) -> f32 {\n  return ${body};\n}`;

test.each(CLOSED_NAMES)(
  'a displacement that jumps at creases and texture seams opens no crack in a %s',
  async (shape) => {
    const frames = await inChrome(
      async (page, name, wgsl) => {
        const model = page.labelled(await page.CLOSED[name]());
        const options = { displacement: { wgsl, amplitude: 0.1, wavelength: 1 } };
        const moved = page.difference(
          await page.gpuMesh(model, { rate: 9 }, options),
          page.tessellate(model, { rate: 9 }),
          1,
        ).position;
        return [
          moved,
          page.faultsOf(await page.gpuMesh(model, { rate: 9 }, options)),
          page.faultsOf(await page.gpuMesh(model, { tolerance: 0.01 }, options)),
        ];
      },
      shape,
      displace('sin(3 * uv.x + uv.y + normal.z)'),
    );
    expect(frames).toEqual([expect.closeTo(0.1, 5), SOUND, SOUND]);
  },
);

test('a wave on a flat square has its heights, normals and tolerance', async () => {
  const { error, tilt } = await inChrome(
    async (page, wgsl) => {
      const model = await page.loadPatches(page.bezierOf(1, 1, (u, v) => [5 + u, v, 0]));
      const buffer = page.device.createBuffer({ size: 4, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
      page.device.queue.writeBuffer(buffer, 0, Float32Array.of(20));
      const mesh = await page.gpuMesh(
        model,
        { tolerance: 1e-3 },
        { displacement: { wgsl, resources: [{ buffer }], amplitude: 0.05, wavelength: Math.PI / 10 } },
      );
      const middles = page.range(mesh.triangles).map((triangle) => page.vec.mean(page.cornersOf(mesh, triangle)));
      const tilts = page
        .pointsOf(mesh.positions)
        .map(([x], i) => page.vec.angle(page.vec.pointAt(mesh.normals, i), [-Math.cos(20 * x), 0, 1]));
      return {
        error: page.greatest(middles.map(([x, , z]) => Math.abs(z - 0.05 * Math.sin(20 * x)))),
        tilt: page.greatest(tilts),
      };
    },
    `@group(1) @binding(0) var<uniform> k: f32;\n${displace('0.05 * sin(k * position.x)')}`,
  );
  expect(error).toBeLessThan(1e-3);
  expect(tilt).toBeLessThan(0.01);
});

test('a height map swells a sphere', async () => {
  const [least, most] = await inChrome(async (page) => {
    const texture = page.device.createTexture({
      size: [1, 1],
      format: 'r8unorm',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    page.device.queue.writeTexture({ texture }, Uint8Array.of(51), {}, [1, 1]);
    const mesh = await page.gpuMesh(
      await page.CLOSED.sphere(),
      { rate: 8 },
      { displacement: { texture, amplitude: 0.5 } },
    );
    const radii = page.pointsOf(mesh.positions).map(page.vec.length);
    return [Math.min(...radii), Math.max(...radii)];
  });
  expect([least, most]).toEqual([expect.closeTo(1.1, 4), expect.closeTo(1.1, 4)]);
});

test("a user's torus in two patches is sewn shut", async () => {
  const faults = await inChrome(async (page) => {
    const model = page.customModel({
      wgsl: `fn surface(uv: vec2f) -> vec3f {
        let a = 3.14159265 * vec2f(uv.x + parameter(0), 2 * uv.y);
        return vec3f((2 + cos(a.y)) * vec2f(cos(a.x), sin(a.x)), sin(a.y));
      }`,
      evaluate(u, v, [half]) {
        const [a, b] = [Math.PI * (u + half), 2 * Math.PI * v];
        return [(2 + Math.cos(b)) * Math.cos(a), (2 + Math.cos(b)) * Math.sin(a), Math.sin(b)];
      },
      patches: [[0], [1]],
    });
    return page.faultsOf(await page.gpuMesh(model, { tolerance: 0.01 }));
  });
  expect(faults).toEqual(SOUND);
});

test("a fault in a user's WGSL is reported with its own line", async () => {
  const errors = await inChrome(async (page, wgsl) => {
    const model = await page.CLOSED.sphere();
    const broken = page.customModel({
      wgsl: '\n\nfn surface(uv: vec2f) -> vec3f { return uv; }',
      evaluate: (u, v) => [u, v, 0],
    });
    return [
      await page.failureOf(() => page.gpuMesh(model, { rate: 1 }, { displacement: { wgsl, amplitude: 1 } })),
      await page.failureOf(() => page.gpuMesh(broken, { rate: 1 })),
      await page.failureOf(() => page.gpuMesh(model, { rate: 1 }, { displacement: { wgsl } })),
    ];
  }, displace('nothing'));
  expect(errors).toEqual([
    failure('shader', /displacement's WGSL, line 2: .*nothing/),
    failure('shader', /surface's WGSL, line 3/),
    failure('bad-option', /amplitude/),
  ]);
});
