import { PatchloomError } from '../errors.js';
import { checkDevice } from './device.js';
import { DISPATCH_ROW, WORKGROUP } from './layout.js';

const compiled = new WeakMap<GPUDevice, Map<string, Promise<GPUComputePipeline>>>();

export interface Kernel {
  name: string;
  /** The WGSL, in parts. */
  parts: string[];
  entryPoint?: string;
  constants?: Record<string, number>;
  /** The users' own WGSL among the parts, by what it is for, so that errors can give its line numbers. */
  foreign?: Record<string, string | undefined>;
}

/** Compiles a kernel, once for each device. */
export function compile(device: GPUDevice, kernel: Kernel): Promise<GPUComputePipeline> {
  const { name, parts, entryPoint = 'main', constants } = kernel;
  const code = parts.join('\n');
  const key = `${entryPoint} ${JSON.stringify(constants)} ${code}`;
  const cache = compiled.get(device) ?? compiled.set(device, new Map()).get(device)!;
  const build = async (): Promise<GPUComputePipeline> => {
    // The scope keeps a fault in a user's WGSL from being reported twice.
    device.pushErrorScope('validation');
    const module = device.createShaderModule({ label: `patchloom ${name}`, code });
    void device.popErrorScope().catch(() => null);
    try {
      return await device.createComputePipelineAsync({
        label: `patchloom ${name}`,
        layout: 'auto',
        compute: { module, entryPoint, constants },
      });
    } catch (error) {
      cache.delete(key);
      checkDevice(device);
      const fault = [...(await module.getCompilationInfo()).messages].find(({ type }) => type === 'error');
      throw new PatchloomError(
        'shader',
        fault
          ? `${placeOf(fault.lineNum, code, kernel)}: ${fault.message}`
          : `the ${name} pass: ${(error as Error).message}`,
      );
    }
  };
  if (!cache.has(key)) cache.set(key, build());
  return cache.get(key)!;
}

function placeOf(line: number, code: string, { name, foreign = {} }: Kernel): string {
  const lineCount = (text: string): number => text.split('\n').length;
  for (const [purpose, text] of Object.entries(foreign)) {
    if (text === undefined) continue;
    const own = line + 1 - lineCount(code.slice(0, code.indexOf(text)));
    if (own >= 1 && own <= lineCount(text)) return `the ${purpose}'s WGSL, line ${own}`;
  }
  return `the ${name} pass`;
}

export function dispatch(pass: GPUComputePassEncoder, threads: number): void {
  const workgroups = Math.ceil(threads / WORKGROUP);
  if (workgroups > 0) pass.dispatchWorkgroups(Math.min(workgroups, DISPATCH_ROW), Math.ceil(workgroups / DISPATCH_ROW));
}
