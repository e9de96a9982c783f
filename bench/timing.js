/** Runs some work, and gives its result with the milliseconds that it took by the clock and of the processors. */
export async function timed(work) {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const value = await work();
  const { user, system } = process.cpuUsage(usage);
  return { value, wall: performance.now() - start, cpu: (user + system) / 1000 };
}
