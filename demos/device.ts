const [MOST_LOSSES, WITHIN_MILLISECONDS] = [3, 30_000];

export async function openDevice(): Promise<GPUDevice> {
  if (!navigator.gpu)
    throw new Error(
      isSecureContext
        ? 'This browser does not have it, or has it turned off.'
        : 'Browsers offer it only to secure pages.',
    );
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new Error('This browser has it, but found no graphics adapter that it may use.');
  return adapter.requestDevice({
    requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
  });
}

/** Calls `use` with a device, and with a new one whenever it is lost. It rejects when there is none, or none that lasts. */
export async function keepDevice(use: (device: GPUDevice) => void): Promise<never> {
  const losses: number[] = [];
  for (;;) {
    const device = await openDevice();
    use(device);
    const { message } = await device.lost;
    losses.push(performance.now());
    if (performance.now() - (losses.at(-MOST_LOSSES) ?? -Infinity) < WITHIN_MILLISECONDS)
      throw new Error(`The GPU device is lost again and again. ${message}`);
  }
}
