type Numbers = Uint8Array | Int32Array | Uint32Array | Float64Array;

/** A list that grows in a typed array, which costs the collector nothing however long it gets. */
export class NumberList<T extends Numbers> {
  /** The first `length` count. It is replaced when it is full. */
  values: T;
  length = 0;

  constructor(
    private readonly Type: new (length: number) => T,
    room = 16,
  ) {
    this.values = new Type(Math.max(room, 1));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  /** A copy of just the right length. */
  toArray(): T {
    return this.values.slice(0, this.length) as T;
  }

  private grow(): void {
    const longer = new this.Type(2 * this.length);
    longer.set(this.values);
    this.values = longer;
  }
}
