// Names and colours. A fault in one costs only the name or the colour.
import { PatchloomError } from '../../errors.js';
import { clamp, type Vec3 } from '../../math/vec3.js';
import type { Entity, IgesFile } from './file.js';

/** Colours 1 to 8. */
const NUMBERED: Vec3[] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
  [1, 1, 1],
];

/** For work whose faults are either harmless, or met again and reported where they matter. */
export function unlessFaulty<T>(file: IgesFile, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PatchloomError)) throw error;
    file.checkSound();
    return undefined;
  }
}

export class Looks {
  private readonly colors = new Map<number, Vec3 | undefined>();
  private readonly hasNames: boolean;

  constructor(private readonly file: IgesFile) {
    this.hasNames = file.entities.some(({ type, form }) => type === 406 && form === 15);
  }

  colorOf({ color }: Entity): Vec3 | undefined {
    if (color >= 0) return NUMBERED[color - 1];
    const { file, colors } = this;
    if (!colors.has(color)) {
      const percent = unlessFaulty(file, () => file.parameters(file.entity(-color, 314)).point(1));
      colors.set(color, percent && [clamp(percent[0] / 100), clamp(percent[1] / 100), clamp(percent[2] / 100)]);
    }
    return colors.get(color);
  }

  /** An entity's parameters may end in a count of properties and their pointers. Form 15 of 406 is a name. */
  nameOf(entity: Entity): string {
    const { file } = this;
    const read = (): string => {
      const { values } = file.parameters(entity);
      let name: Entity | undefined;
      for (let count = 1; count < values.length - 1; count++) {
        const property = file.find(values[values.length - count]);
        if (!property) break;
        if (property.type === 406 && property.form === 15) name = property;
        if (name && values[values.length - count - 1] === count) return file.parameters(name).text(2);
      }
      return '';
    };
    return (this.hasNames && unlessFaulty(file, read)) || '';
  }
}
