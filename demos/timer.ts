import { readBuffers } from '../src/gpu/device.js';

/** Reads a buffer that two timestamps were resolved into. */
export const millisecondsBetween = (device: GPUDevice, stamps: GPUBuffer): Promise<number> =>
  readBuffers(device, [[stamps, 16]], ([bytes]) => {
    const [begin, end] = new BigInt64Array(bytes);
    return Math.max(0, Number(end - begin) / 1e6);
  });

/** Times a compute pass: with timestamps where the device has them, and otherwise by waiting for it. */
export class PassTimer {
  readonly timestampWrites?: GPUComputePassTimestampWrites;
  private readonly stamps?: GPUBuffer;

  constructor(private readonly device: GPUDevice) {
    if (!device.features.has('timestamp-query')) return;
    this.timestampWrites = {
      querySet: device.createQuerySet({ type: 'timestamp', count: 2 }),
      beginningOfPassWriteIndex: 0,
      endOfPassWriteIndex: 1,
    };
    this.stamps = device.createBuffer({ size: 16, usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC });
  }

  /** Submits the encoder that holds the pass, and gives the pass's milliseconds. */
  async submit(encoder: GPUCommandEncoder): Promise<number> {
    const { device, stamps, timestampWrites } = this;
    if (stamps) encoder.resolveQuerySet(timestampWrites!.querySet, 0, 2, stamps, 0);
    const start = performance.now();
    device.queue.submit([encoder.finish()]);
    if (!stamps) return device.queue.onSubmittedWorkDone().then(() => performance.now() - start);
    return millisecondsBetween(device, stamps);
  }
}
