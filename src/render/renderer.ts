import tablesWgsl from '../../shaders/passes/tables.wgsl?raw';
import linesWgsl from '../../shaders/render/lines.wgsl?raw';
import pulledWgsl from '../../shaders/render/pulled.wgsl?raw';
import sceneWgsl from '../../shaders/render/scene.wgsl?raw';
import surfaceWgsl from '../../shaders/render/surface.wgsl?raw';
import { USAGE, writeBuffer } from '../gpu/device.js';
import { layoutWgsl } from '../gpu/layout.js';
import type { Tessellator } from '../gpu/tessellator.js';
import { addScaled, sub } from '../math/vec3.js';
import type { Camera } from './camera.js';
import { LINE_LAYOUT, uploadLines, type Lines } from './lines.js';
import type { Shading } from './shading.js';

export const BACKGROUND = [0.075, 0.085, 0.11, 1];
export const RENDER_ATTACHMENT = 16;
const [SAMPLES, VERTEX_STAGE, FRAGMENT_STAGE] = [4, 1, 2];
const PULLERS: Partial<Record<Shading, string>> = { wire: 'withCorners', patches: 'withPatch' };
const PULLED = ['frame', 'tables', 'plan', 'vertices', 'indices'] as const;
const OVER: GPUBlendState = {
  color: { srcFactor: 'src-alpha', dstFactor: 'one-minus-src-alpha' },
  alpha: { srcFactor: 'zero', dstFactor: 'one' },
};

export interface Scene {
  tessellator: Tessellator;
  camera: Camera;
  shading: Shading;
  overlays?: Lines[];
}

/** Draws a tessellator's last frame, for the viewer and for pictures. */
export class Renderer {
  private readonly module: GPUShaderModule;
  private readonly uniforms: GPUBuffer;
  private readonly layouts: GPUBindGroupLayout[];
  private readonly sceneGroup: GPUBindGroup;
  private readonly pipelines = new Map<string, GPURenderPipeline>();
  private readonly lineBuffers = new WeakMap<Lines, GPUBuffer>();
  private attachments: GPUTexture[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly format: GPUTextureFormat,
  ) {
    this.module = device.createShaderModule({
      code: [sceneWgsl, surfaceWgsl, pulledWgsl, linesWgsl, layoutWgsl, tablesWgsl].join('\n'),
    });
    this.uniforms = device.createBuffer({ size: 128, usage: USAGE.UNIFORM | USAGE.COPY_DST });
    this.layouts = [
      device.createBindGroupLayout({
        entries: [{ binding: 0, visibility: VERTEX_STAGE | FRAGMENT_STAGE, buffer: {} }],
      }),
      device.createBindGroupLayout({
        entries: PULLED.map((name, binding) => ({
          binding,
          visibility: VERTEX_STAGE,
          buffer: { type: name === 'frame' ? 'uniform' : 'read-only-storage' },
        })),
      }),
    ];
    this.sceneGroup = device.createBindGroup({
      layout: this.layouts[0],
      entries: [{ binding: 0, resource: { buffer: this.uniforms } }],
    });
  }

  encode(encoder: GPUCommandEncoder, target: GPUTexture, { tessellator, camera, shading, overlays = [] }: Scene): void {
    const { device } = this;
    const { origin, model } = tessellator;
    const eye = addScaled(sub(camera.eye, origin), camera.axes[2], camera.orthographic ? 1e3 * model.size : 0);
    const axes = camera.axes.flatMap((axis) => [...axis, 0]);
    writeBuffer(
      device,
      this.uniforms,
      Float32Array.of(...camera.viewProjection(target.width / target.height, origin), ...axes, ...eye, model.size),
    );

    const [colour, depth] = this.attachmentsFor(target);
    const pass = encoder.beginRenderPass({
      colorAttachments: [
        {
          view: colour,
          resolveTarget: target.createView(),
          clearValue: BACKGROUND,
          loadOp: 'clear',
          storeOp: 'discard',
        },
      ],
      depthStencilAttachment: { view: depth, depthClearValue: 1, depthLoadOp: 'clear', depthStoreOp: 'discard' },
    });
    pass.setBindGroup(0, this.sceneGroup);
    const puller = PULLERS[shading];
    pass.setPipeline(this.pipeline(puller ?? 'fromBuffers', shading, puller ? [] : tessellator.vertexLayouts));
    if (puller) {
      const entries = PULLED.map((name, binding) => ({
        binding,
        resource: { buffer: tessellator.frame.buffers[name] },
      }));
      pass.setBindGroup(1, device.createBindGroup({ layout: this.layouts[1], entries }));
      // The first four arguments of an indexed draw are also those of a plain one.
      pass.drawIndirect(tessellator.indirectBuffer, 0);
    } else tessellator.draw(pass);

    for (const lines of overlays.filter(({ ends }) => ends.length > 0)) {
      if (!this.lineBuffers.has(lines)) this.lineBuffers.set(lines, uploadLines(device, lines, origin));
      pass.setVertexBuffer(0, this.lineBuffers.get(lines)!);
      for (const fragment of ['hiddenLine', 'seenLine']) {
        pass.setPipeline(this.pipeline('lineEnd', fragment, [LINE_LAYOUT]));
        pass.draw(lines.ends.length);
      }
    }
    pass.end();
  }

  private pipeline(vertex: string, fragment: string, buffers: GPUVertexBufferLayout[]): GPURenderPipeline {
    const { device, module, format, pipelines } = this;
    const isLine = vertex === 'lineEnd';
    const create = (): GPURenderPipeline =>
      device.createRenderPipeline({
        layout: device.createPipelineLayout({ bindGroupLayouts: this.layouts.slice(0, buffers.length === 0 ? 2 : 1) }),
        vertex: { module, entryPoint: vertex, buffers },
        fragment: { module, entryPoint: fragment, targets: [isLine ? { format, blend: OVER } : { format }] },
        primitive: { topology: isLine ? 'line-list' : 'triangle-list' },
        depthStencil: {
          format: 'depth32float',
          depthWriteEnabled: !isLine,
          depthCompare: fragment === 'hiddenLine' ? 'greater' : 'less-equal',
        },
        multisample: { count: SAMPLES },
      });
    return pipelines.get(fragment) ?? pipelines.set(fragment, create()).get(fragment)!;
  }

  private attachmentsFor({ width, height }: GPUTexture): GPUTextureView[] {
    if (this.attachments[0]?.width !== width || this.attachments[0].height !== height) {
      for (const texture of this.attachments) texture.destroy();
      this.attachments = [this.format, 'depth32float' as const].map((format) =>
        this.device.createTexture({ size: [width, height], format, sampleCount: SAMPLES, usage: RENDER_ATTACHMENT }),
      );
    }
    return this.attachments.map((texture) => texture.createView());
  }
}
