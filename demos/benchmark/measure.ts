import { Tessellator, type Detail, type FrameStats, type Model, type TessellatorOptions } from 'patchloom';
import { uploadBuffer } from '../../src/gpu/device.js';
import { STAGES, type Stage } from '../../src/gpu/passes.js';
import { isUniform } from '../../src/tessellation/detail.js';
import { race, type Job } from './race.js';
import { STORED, storeOnlyJobs } from './store-only.js';

export interface Trial extends Pick<TessellatorOptions, 'threadShape' | 'vertexFormat'> {
  rounds: number;
  /** Whether every frame takes the points anew. */
  isAnimated?: boolean;
}

export interface Figures extends FrameStats {
  milliseconds: number;
  /** Vertices a second, as a share of the store-only kernel's. */
  share: number;
  passes: Partial<Record<Stage, number>>;
  bytesPerPatch: number;
  /** For each triangle of the budget. */
  bytesPerTriangle: number;
}

const ROUND_MILLISECONDS = 60;

export const measureFrame = (device: GPUDevice, model: Model, detail: Detail, trial: Trial): Promise<Figures> =>
  measure(device, model, detail, trial, []);

/** Times each pass that has work in such a frame, too. */
export function measurePasses(device: GPUDevice, model: Model, detail: Detail, trial: Trial): Promise<Figures> {
  const hasWork = (stage: Stage): boolean => {
    if (stage === 'refresh') return !!trial.isAnimated;
    if (stage === 'survey') return !!trial.isAnimated && !isUniform(detail);
    if (stage === 'place') return model.parts.some(({ placements }) => placements.length > 1);
    return !isUniform(detail) || ['edges', 'weld', 'tiles'].includes(stage);
  };
  return measure(device, model, detail, trial, STAGES.filter(hasWork));
}

async function measure(
  device: GPUDevice,
  model: Model,
  detail: Detail,
  { rounds, isAnimated, ...options }: Trial,
  stages: Stage[],
): Promise<Figures> {
  const tessellator = await Tessellator.create(device, model, { maxTriangles: 4e6, ...options });
  const stored = device.createBuffer({ size: 32 * STORED, usage: GPUBufferUsage.STORAGE });
  const points = uploadBuffer(device, 'moving points', Float32Array.from(isAnimated ? model.points : []));
  try {
    if (isAnimated) tessellator.setPoints(points);
    const whole: Job = (encoder, timestampWrites) => tessellator.encode(encoder, detail, { timestampWrites });
    const alone = stages.map(
      (only): Job =>
        (encoder, timestampWrites) =>
          tessellator.frame.encode(encoder, detail, { timestampWrites, only }),
    );
    // Passes that plan undo a part of the plan, so those that follow it go first.
    const jobs = [...storeOnlyJobs(device, stored), whole, ...alone.toReversed()];
    const [inRuns, singly, milliseconds, ...times] = await race(device, jobs, rounds, ROUND_MILLISECONDS);
    const stats = await tessellator.stats();
    const { mesh, patches } = tessellator.frame.bytes;
    return {
      ...stats,
      milliseconds,
      share: stats.vertices / milliseconds / (STORED / Math.min(inRuns, singly)),
      passes: Object.fromEntries(stages.map((stage, i) => [stage, times.at(-1 - i)])),
      bytesPerPatch: patches / model.patchCount,
      bytesPerTriangle: mesh / tessellator.maxTriangles,
    };
  } finally {
    for (const made of [tessellator, stored, points]) made.destroy();
  }
}
