import type { Job } from './race.js';

export const STORED = 2 ** 20;

/** Stores 32 bytes a vertex and does nothing else, with a run of vertices for each thread. */
const storeOnlyWgsl = (run: number): string => `
  @group(0) @binding(0) var<storage, read_write> vertices: array<vec4f>;
  @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) thread: vec3u) {
    for (var step = 0u; step < ${run}u; step++) {
      let vertex = ${run}u * thread.x + step;
      vertices[2 * vertex] = vec4f(f32(step));
      vertices[2 * vertex + 1] = vec4f(f32(vertex));
    }
  }`;

/** The speed limit is the faster of these: long runs suit a CPU, and runs of one a GPU. */
export function storeOnlyJobs(device: GPUDevice, buffer: GPUBuffer): Job[] {
  return [16, 1].map((run) => {
    const module = device.createShaderModule({ code: storeOnlyWgsl(run) });
    const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
    const entries = [{ binding: 0, resource: { buffer } }];
    const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    return (encoder, timestampWrites) => {
      const pass = encoder.beginComputePass({ timestampWrites });
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(STORED / run / 64);
      pass.end();
    };
  });
}
