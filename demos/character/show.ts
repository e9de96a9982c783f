import { modelFromPolygons, Tessellator, type Model } from 'patchloom';
import { optionsFor } from '../../src/render/shading.js';
import type { Show } from '../show.js';
import { characterCage } from './cage.js';
import poseWgsl from './pose.wgsl?raw';
import { characterSkin } from './skin.js';

const APART = 3.5;

/** The creature in its skin, between the plain surface and the blended one under curvature shading. */
export async function characterShow(device: GPUDevice, model: Model): Promise<Show> {
  const { STORAGE, UNIFORM, COPY_DST } = GPUBufferUsage;
  const cage = characterCage();
  const rest = device.createBuffer({ size: 4 * cage.points.length, usage: STORAGE | COPY_DST });
  const time = device.createBuffer({ size: 4, usage: UNIFORM | COPY_DST });
  const setRest = (points: Float64Array): void => void device.queue.writeBuffer(rest, 0, Float32Array.from(points));
  setRest(model.points);
  const module = device.createShaderModule({ code: poseWgsl });
  const poses = [0, -APART, APART].map((SHIFT) => {
    const points = device.createBuffer({ size: rest.size, usage: STORAGE });
    const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module, constants: { SHIFT } } });
    const entries = [time, rest, points].map((buffer, binding) => ({ binding, resource: { buffer } }));
    return { points, pipeline, group: device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }) };
  });
  const companions = await Promise.all(
    (['catmull-clark', 'catmull-clark-c2'] as const).map(async (surface, i) => {
      const points = model.points.map((x, at) => (at % 3 === 0 ? x + (i ? APART : -APART) : x));
      const own = await modelFromPolygons({ ...cage, points }, { surface });
      const tessellator = await Tessellator.create(device, own, { ...optionsFor('curvature'), maxTriangles: 1e6 });
      tessellator.setPoints(poses[i + 1].points);
      return { tessellator, shading: 'curvature' as const };
    }),
  );
  const texture = characterSkin(device);
  return {
    points: poses[0].points,
    texture,
    companions,
    setRest,
    advance(encoder, seconds) {
      device.queue.writeBuffer(time, 0, Float32Array.of(seconds));
      const pass = encoder.beginComputePass();
      for (const { pipeline, group } of poses) {
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, group);
        pass.dispatchWorkgroups(Math.ceil(cage.points.length / 3 / 64));
      }
      pass.end();
    },
    destroy() {
      for (const owned of [
        rest,
        time,
        texture,
        ...poses.map(({ points }) => points),
        ...companions.map(({ tessellator }) => tessellator),
      ])
        owned.destroy();
    },
  };
}
