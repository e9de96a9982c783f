import assemblyWgsl from '../../shaders/passes/assembly.wgsl?raw';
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
import { blankTexture, PAINT_BYTES, PAINT_LAYOUT, paintsOf, uploadPalette, WHITE } from './paint.js';
import type { Shading } from './shading.js';

export const BACKGROUND = [0.075, 0.085, 0.11, 1];
export const RENDER_ATTACHMENT = 16;
const [SAMPLES, VERTEX_STAGE, FRAGMENT_STAGE] = [4, 1, 2];
const PULLERS: Partial<Record<Shading, string>> = { wire: 'withCorners', patches: 'withPatch' };
const PULLED = ['frame', 'tables', 'plan', 'placedVertices', 'placedIndices'] as const;
const OVER: GPUBlendState = {
  color: { srcFactor: 'src-alpha', dstFactor: 'one-minus-src-alpha' },
  alpha: { srcFactor: 'zero', dstFactor: 'one' },
};

export interface Figure {
  tessellator: Tessellator;
  shading: Shading;
  /** For `lit` shading. Its top row is at v = 1. */
  texture?: GPUTexture;
}

/** The overlays belong to the scene's own figure. */
export interface Scene extends Figure {
  camera: Camera;
  overlays?: Lines[];
  companions?: Figure[];
}

/** Draws the last frames of some tessellators, for the viewer and for pictures. */
export class Renderer {
  private readonly module: GPUShaderModule;
  private readonly layouts: GPUBindGroupLayout[];
  private readonly palette: GPUBuffer;
  private readonly blank: GPUTexture;
  private readonly sampler: GPUSampler;
  /** One for each figure of a scene. */
  private readonly uniforms: GPUBuffer[] = [];
  private readonly pipelines = new Map<string, GPURenderPipeline>();
  private readonly lineBuffers = new WeakMap<Lines, GPUBuffer>();
  private attachments: GPUTexture[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly format: GPUTextureFormat,
  ) {
    this.module = device.createShaderModule({
      code: [sceneWgsl, surfaceWgsl, pulledWgsl, linesWgsl, layoutWgsl, tablesWgsl, assemblyWgsl].join('\n'),
    });
    this.palette = uploadPalette(device);
    this.blank = blankTexture(device);
    this.sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });
    this.layouts = [
      device.createBindGroupLayout({
        entries: [
          { binding: 0, visibility: VERTEX_STAGE | FRAGMENT_STAGE, buffer: {} },
          { binding: 1, visibility: FRAGMENT_STAGE, texture: {} },
          { binding: 2, visibility: FRAGMENT_STAGE, sampler: {} },
        ],
      }),
      device.createBindGroupLayout({
        entries: PULLED.map((name, binding) => ({
          binding,
          visibility: VERTEX_STAGE,
          buffer: { type: name === 'frame' ? 'uniform' : 'read-only-storage' },
        })),
      }),
    ];
  }

  encode(encoder: GPUCommandEncoder, target: GPUTexture, scene: Scene): void {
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
    [...(scene.companions ?? []), scene].forEach((figure, index) => {
      pass.setBindGroup(0, this.groupFor(figure, index, scene.camera, target.width / target.height));
      if (PULLERS[figure.shading]) this.drawPulled(pass, figure);
      else this.drawPainted(pass, figure);
    });
    for (const lines of scene.overlays?.filter(({ ends }) => ends.length > 0) ?? []) {
      if (!this.lineBuffers.has(lines))
        this.lineBuffers.set(lines, uploadLines(this.device, lines, scene.tessellator.origin));
      pass.setVertexBuffer(0, this.lineBuffers.get(lines)!);
      for (const fragment of ['hiddenLine', 'seenLine']) {
        pass.setPipeline(this.pipeline('lineEnd', fragment, [LINE_LAYOUT]));
        pass.draw(lines.ends.length);
      }
    }
    pass.end();
  }

  private groupFor(
    { tessellator, texture = this.blank }: Figure,
    index: number,
    camera: Camera,
    aspect: number,
  ): GPUBindGroup {
    const { device } = this;
    const { origin, setup } = tessellator.frame;
    const { size } = setup.model;
    const eye = addScaled(sub(camera.eye, origin), camera.axes[2], camera.orthographic ? 1e3 * size : 0);
    const axes = camera.axes.flatMap((axis) => [...axis, 0]);
    const buffer = (this.uniforms[index] ??= device.createBuffer({ size: 128, usage: USAGE.UNIFORM | USAGE.COPY_DST }));
    writeBuffer(device, buffer, Float32Array.of(...camera.viewProjection(aspect, origin), ...axes, ...eye, size));
    const entries = [{ buffer }, texture.createView(), this.sampler].map((resource, binding) => ({
      binding,
      resource,
    }));
    return device.createBindGroup({ layout: this.layouts[0], entries });
  }

  /** A model without vertex colours or a texture gets a colour for each material. */
  private drawPainted(pass: GPURenderPassEncoder, { tessellator, shading, texture }: Figure): void {
    const [layout, colourLayout] = tessellator.vertexLayouts;
    pass.setPipeline(this.pipeline('fromBuffers', shading, [layout, colourLayout ?? PAINT_LAYOUT]));
    const paints = texture || colourLayout ? [WHITE] : paintsOf(tessellator.frame.setup.model);
    const isPlain = paints.every((paint) => paint === paints[0]);
    (isPlain ? [paints[0]] : paints).forEach((paint, group) => {
      pass.setVertexBuffer(1, this.palette, PAINT_BYTES * paint);
      tessellator.draw(pass, isPlain ? {} : { group });
    });
  }

  private drawPulled(pass: GPURenderPassEncoder, { tessellator, shading }: Figure): void {
    pass.setPipeline(this.pipeline(PULLERS[shading]!, shading, []));
    const entries = PULLED.map((name, binding) => ({ binding, resource: { buffer: tessellator.frame.buffers[name] } }));
    pass.setBindGroup(1, this.device.createBindGroup({ layout: this.layouts[1], entries }));
    // The first four arguments of an indexed draw are also those of a plain one.
    pass.drawIndirect(tessellator.indirectBuffer, 0);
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
    const key = `${fragment} ${buffers[1]?.arrayStride}`;
    return pipelines.get(key) ?? pipelines.set(key, create()).get(key)!;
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
