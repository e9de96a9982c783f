// All that the adapter assumes of three.js's WebGPU backend, which is not part of its public interface.
import type { Vector4 } from 'three';

export interface WebGPUBackend {
  isWebGPUBackend: true;
  device: GPUDevice;
  /** The backend's own data for an attribute. It makes no buffer for one that has a buffer already. */
  get(attribute: object): { buffer?: GPUBuffer };
  beginRender(context: { viewportValue: Vector4 }): void;
  finishRender(context: { viewportValue: Vector4 }): void;
}

export function webGpuBackendOf(renderer: object): WebGPUBackend | undefined {
  const { backend } = renderer as { backend?: Partial<WebGPUBackend> };
  return backend?.isWebGPUBackend ? (backend as WebGPUBackend) : undefined;
}

type Encode = (encoder: GPUCommandEncoder, viewport: [number, number]) => void;
const openPasses = new WeakMap<WebGPUBackend, Map<object, Encode>[]>();

/**
 * Passes nest: a shadow map or a mirror is drawn and submitted in the middle of the main pass. Draws are indirect, so
 * only what is in the buffers at each submit counts. Tessellating just before it gives every pass its own camera's mesh.
 */
export function watchPasses(backend: WebGPUBackend): void {
  if (openPasses.has(backend)) return;
  const passes: Map<object, Encode>[] = [];
  const { beginRender, finishRender, device } = backend;
  openPasses.set(backend, passes);
  backend.beginRender = (context) => {
    passes.push(new Map());
    beginRender.call(backend, context);
  };
  backend.finishRender = (context) => {
    const pending = passes.pop();
    try {
      if (!pending?.size) return;
      const encoder = device.createCommandEncoder({ label: 'patchloom' });
      const { z: width, w: height } = context.viewportValue;
      for (const encode of pending.values()) {
        try {
          encode(encoder, [Math.max(1, width), Math.max(1, height)]);
        } catch (error) {
          // One mesh that is over its budget must not stop the others.
          console.error(error);
        }
      }
      device.queue.submit([encoder.finish()]);
    } finally {
      finishRender.call(backend, context);
    }
  };
}

/** Has `encode` called before the present pass is submitted, once for each owner. */
export function beforeSubmit(backend: WebGPUBackend, owner: object, encode: Encode): void {
  openPasses.get(backend)?.at(-1)?.set(owner, encode);
}
