import { showError } from '../page.js';
import { edited, type Design, type Edits } from './design.js';

const MOST_UNDOS = 100;

/** The design that is open, and its history. A gesture shows drafts, and is one step of the history when it ends. */
export class Editor {
  design?: Design;
  /** While another design is being opened, edits are dropped. */
  isLocked = false;
  private history: Design[] = [];
  private place = 0;
  private queue = Promise.resolve();
  private latestDraft?: object;

  /** `show` is also told the design that was shown before. */
  constructor(private readonly show: (design: Design, before: Design) => Promise<void>) {}

  /** The design as the last finished gesture left it. */
  get settled(): Design {
    return this.history[this.place];
  }

  open(design: Design): void {
    [this.design, this.history, this.place] = [design, [design], 0];
  }

  /** Shows some edits of the settled design. A draft that another overtakes is never made. */
  draft(editsOf: (settled: Design) => Partial<Edits>): void {
    this.latestDraft = editsOf;
    this.enqueue(async () => {
      if (this.latestDraft === editsOf) await this.become(await edited(this.settled, editsOf(this.settled)));
    });
  }

  commit(): void {
    this.enqueue(async () => this.record());
  }

  /** A whole step. If it fails, the design stays as it was and the page says why. */
  apply(editsOf: (settled: Design) => Partial<Edits>): void {
    this.enqueue(async () => {
      await this.become(await edited(this.settled, editsOf(this.settled)));
      this.record();
    });
  }

  /** Goes back by -1 or forward by 1. */
  travel(steps: number): void {
    this.enqueue(async () => {
      if (!this.history[this.place + steps]) return;
      await this.become(this.history[this.place + steps]);
      this.place += steps;
    });
  }

  /** Resolves once all that was asked for is done. */
  idle(): Promise<void> {
    return this.queue;
  }

  private record(): void {
    if (this.design === this.settled) return;
    this.history = [...this.history.slice(0, this.place + 1), this.design!].slice(-MOST_UNDOS);
    this.place = this.history.length - 1;
  }

  private async become(design: Design): Promise<void> {
    const before = this.design!;
    this.design = design;
    await this.show(design, before).catch((error) => {
      this.design = before;
      throw error;
    });
  }

  private enqueue(work: () => Promise<void>): void {
    if (this.design && !this.isLocked) this.queue = this.queue.then(work).catch(showError);
  }
}
