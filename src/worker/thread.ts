// The worker of `loadModelInWorker`. It loads one model.
import type { ErrorCode } from '../errors.js';
import type { Input } from '../formats/jobs.js';
import type { LoadOptions } from '../formats/load-options.js';
import { load } from '../formats/load.js';
import type { Progress } from '../steps.js';
import { packModel } from './pack.js';

export type Reply = Progress | { model: object } | { code?: ErrorCode; message: string };

const reply = (message: Reply, transfer: ArrayBuffer[] = []): void => postMessage(message, { transfer });

addEventListener('message', async ({ data }: MessageEvent<{ input: Input; options: LoadOptions }>) => {
  try {
    reply({ done: 0, step: 'reading' });
    const model = await load(data.input, { ...data.options, onProgress: (done, step) => reply({ done, step }) });
    reply({ done: 0, step: 'making tiles' });
    const { message, transfer } = packModel(model);
    reply({ model: message }, transfer);
  } catch (error) {
    const { code, message } = error as { code?: ErrorCode; message: string };
    reply({ code, message });
  }
});
