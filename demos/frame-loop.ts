const LONGEST_STEP = 100;

/** Draws when asked to. Only one frame is ever under way, so a slow GPU drops frames rather than queue them. */
export class FrameLoop {
  private state: 'idle' | 'drawing' | 'stale' = 'idle';
  private lastTime = 0;

  /** `draw` gets the milliseconds by which to move on, and tells whether it wants another frame. */
  constructor(
    private readonly draw: (milliseconds: number) => Promise<boolean>,
    private readonly onRest: () => void,
  ) {}

  request(): void {
    const isIdle = this.state === 'idle';
    this.state = 'stale';
    if (isIdle) requestAnimationFrame((time) => this.run(time));
  }

  private async run(time: number): Promise<void> {
    const milliseconds = Math.min(time - this.lastTime, LONGEST_STEP);
    [this.state, this.lastTime] = ['drawing', time];
    const isStale = (await this.draw(milliseconds)) || this.state !== 'drawing';
    this.state = 'idle';
    if (isStale) this.request();
    else this.onRest();
  }
}
