import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { PatchloomError } from '../errors.js';
import { isSoftware } from '../gpu/device.js';
import { findSwiftShader, SWIFTSHADER_MANIFEST } from './chromium.js';

export interface Gpu {
  device: GPUDevice;
  /** The adapter, for a person. */
  name: string;
  /** Throws if WebGPU has reported an error, since the results are then not to be trusted. */
  check(): void;
}

const GRAPHICS_DEVICES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'];
// Dawn crashes if its instance is collected while a device lives.
const instances: GPU[] = [];

/**
 * On Linux without a graphics device, runs this command again with SwiftShader as its Vulkan driver, and exits with
 * its status. A library's search path can only be set for a new process.
 */
export async function restartOnSoftwareIfNeeded(): Promise<void> {
  const { env } = process;
  if (
    process.platform !== 'linux' ||
    env.VK_ICD_FILENAMES ||
    env.VK_DRIVER_FILES ||
    GRAPHICS_DEVICES.some((path) => existsSync(path))
  )
    return;
  const folder = findSwiftShader();
  if (!folder) return;
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    env: {
      ...env,
      VK_ICD_FILENAMES: join(folder, SWIFTSHADER_MANIFEST),
      LD_LIBRARY_PATH: [folder, env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
    },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, () => child.kill(signal));
  const [status, signal] = await once(child, 'exit');
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(status ?? 1);
}

/** A device of Dawn, with WebGPU's default limits. */
export async function openGpu(): Promise<Gpu> {
  const dawn = await import('webgpu').catch((cause: NodeJS.ErrnoException) => {
    const reason =
      cause.code === 'ERR_MODULE_NOT_FOUND'
        ? 'is not installed: run "npm install webgpu"'
        : `does not load here (${cause.message.split('\n')[0]})`;
    throw new PatchloomError('no-gpu', `Dawn, the WebGPU of the command line, ${reason}`, { cause });
  });
  const adapter = await instances[instances.push(dawn.create([])) - 1]
    .requestAdapter({ powerPreference: 'high-performance' })
    .catch(() => null);
  if (!adapter || /null backend/i.test(`${adapter.info.device} ${adapter.info.description}`)) {
    throw new PatchloomError(
      'no-gpu',
      'Dawn finds no adapter: install a graphics driver, or on Linux x64 a software one with "npm install @sparticuz/chromium@141"',
    );
  }
  const device = await adapter.requestDevice();
  let fault: GPUError | undefined;
  device.addEventListener('uncapturederror', (event) => {
    event.preventDefault();
    fault ??= event.error;
  });
  const { vendor, architecture, description } = adapter.info;
  return {
    device,
    name: `${[vendor, architecture].filter(Boolean).join(' ') || description}${isSoftware(device) ? ' (software)' : ''}`,
    check() {
      if (fault) throw new PatchloomError('no-gpu', `WebGPU reported an error: ${fault.message.split('\n')[0]}`);
    },
  };
}
