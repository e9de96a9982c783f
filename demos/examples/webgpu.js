import { loadModel, Tessellator } from 'patchloom';
import { mat4 } from 'wgpu-matrix';

const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
const canvas = document.body.appendChild(document.createElement('canvas'));
const context = /** @type {GPUCanvasContext} */ (canvas.getContext('webgpu'));
if (!device) throw new Error('This browser has no WebGPU adapter.');
const [format, viewport] = [navigator.gpu.getPreferredCanvasFormat(), [innerWidth, innerHeight]];
[canvas.width, canvas.height] = viewport;
context.configure({ device, format });

const model = await loadModel(await (await fetch('lantern.obj')).arrayBuffer(), { name: 'lantern.obj' });
const tessellator = await Tessellator.create(device, model);

const code = `
  @group(0) @binding(0) var<uniform> toClip: mat4x4f;
  struct Corner { @builtin(position) clip: vec4f, @location(0) normal: vec3f }
  @vertex fn corner(@location(0) position: vec3f, @location(1) normal: vec3f) -> Corner {
    return Corner(toClip * vec4f(position, 1), normal);
  }
  @fragment fn colour(in: Corner) -> @location(0) vec4f { return vec4f(0.5 + 0.5 * normalize(in.normal), 1); }`;
const module = device.createShaderModule({ code });
const pipeline = device.createRenderPipeline({
  layout: 'auto',
  vertex: { module, buffers: tessellator.vertexLayouts },
  fragment: { module, targets: [{ format }] },
  depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
});
const depth = device.createTexture({ size: viewport, format: 'depth24plus', usage: GPUTextureUsage.RENDER_ATTACHMENT });
const buffer = device.createBuffer({ size: 64, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
const entries = [{ binding: 0, resource: { buffer } }];
const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

requestAnimationFrame(async function frame(time) {
  const view = mat4.lookAt([7 * Math.sin(time / 3000), 3, 7 * Math.cos(time / 3000)], [0, 0, 0], [0, 1, 0]);
  const viewProjection = mat4.multiply(mat4.perspective(0.6, canvas.width / canvas.height, 0.1, 100), view);
  // Positions on the GPU are relative to the tessellator's origin.
  device.queue.writeBuffer(buffer, 0, new Float32Array(mat4.translate(viewProjection, [...tessellator.origin])));

  const encoder = device.createCommandEncoder();
  tessellator.encode(encoder, { pixels: 0.5, viewProjection, viewport });
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: context.getCurrentTexture().createView(), loadOp: 'clear', storeOp: 'store' }],
    depthStencilAttachment: {
      view: depth.createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
    },
  });
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, group);
  tessellator.draw(pass);
  pass.end();
  device.queue.submit([encoder.finish()]);
  await device.queue.onSubmittedWorkDone();
  requestAnimationFrame(frame);
});
