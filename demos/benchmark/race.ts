import { millisecondsBetween } from '../timer.js';

/** Records one compute pass. */
export type Job = (encoder: GPUCommandEncoder, timestampWrites?: GPUComputePassTimestampWrites) => void;

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const MOST_IN_BATCH = 200;

/** The time that a job takes: by the GPU's clock where the device has one, and otherwise by waiting for it. */
async function millisecondsOf(device: GPUDevice, job: Job, count: number): Promise<number> {
  const querySet = device.features.has('timestamp-query') && device.createQuerySet({ type: 'timestamp', count: 2 });
  const start = performance.now();
  const encoder = device.createCommandEncoder();
  // One submit takes them all, so that the GPU never waits for JavaScript.
  for (let i = 0; i < count; i++) {
    const ends = {
      ...(i === 0 && { beginningOfPassWriteIndex: 0 }),
      ...(i === count - 1 && { endOfPassWriteIndex: 1 }),
    };
    job(encoder, querySet && (i === 0 || i === count - 1) ? { querySet, ...ends } : undefined);
  }
  if (!querySet) {
    device.queue.submit([encoder.finish()]);
    return device.queue.onSubmittedWorkDone().then(() => (performance.now() - start) / count);
  }
  const stamps = device.createBuffer({ size: 16, usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC });
  encoder.resolveQuerySet(querySet, 0, 2, stamps, 0);
  device.queue.submit([encoder.finish()]);
  const milliseconds = await millisecondsBetween(device, stamps);
  for (const made of [stamps, querySet]) made.destroy();
  return milliseconds / count;
}

/** The median milliseconds of each job. They take turns, so that a busy moment slows them alike. */
export async function race(
  device: GPUDevice,
  jobs: Job[],
  rounds: number,
  roundMilliseconds: number,
): Promise<number[]> {
  const counts: number[] = [];
  for (const job of jobs) {
    await millisecondsOf(device, job, 1);
    counts.push(Math.min(MOST_IN_BATCH, Math.ceil(roundMilliseconds / (await millisecondsOf(device, job, 1)))));
  }
  const times = jobs.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, job] of jobs.entries()) times[i].push(await millisecondsOf(device, job, counts[i]));
  }
  return times.map(median);
}
