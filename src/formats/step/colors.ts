// The colours that styled items give to faces, shells, solids and representations.
import { clamp, type Vec3 } from '../../math/vec3.js';
import type { Entity } from './entity.js';
import type { StepFile } from './file.js';
import { Reference } from './values.js';

/** Each one's place holds its red, green and blue as bits. */
const PREDEFINED = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
/** The entities between a styled item and the colour of its surface. */
const ON_THE_WAY = /^(PRESENTATION_STYLE_|SURFACE_(STYLE_(USAGE|FILL_AREA|RENDERING)|SIDE_STYLE)|FILL_AREA_STYLE)/;
/** Where several styles have the same item, the highest counts. One for a single occurrence is only a last resort. */
const RANKS = new Map([
  ['CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM', 0],
  ['STYLED_ITEM', 1],
  ['OVER_RIDING_STYLED_ITEM', 2],
]);

/** sRGB by entity. */
export function readColors(file: StepFile, warnings: string[]): Map<number, Vec3> {
  const colorOfStyle = new Map<number, Vec3 | undefined>();
  const firstColor = (owner: Entity, values: Entity['values']): Vec3 | undefined => {
    for (const value of values.flat()) {
      if (!(value instanceof Reference)) continue;
      if (!colorOfStyle.has(value.id)) colorOfStyle.set(value.id, colorOf(owner.asEntity(value)));
      const color = colorOfStyle.get(value.id);
      if (color) return color;
    }
    return undefined;
  };
  const colorOf = (style: Entity): Vec3 | undefined => {
    if (style.type === 'COLOUR_RGB') return [clamp(style.number(1)), clamp(style.number(2)), clamp(style.number(3))];
    if (style.type.endsWith('PRE_DEFINED_COLOUR')) {
      const bits = PREDEFINED.indexOf(style.text(0).toLowerCase());
      return bits < 0 ? undefined : [bits & 1, (bits >> 1) & 1, bits >> 2];
    }
    return ON_THE_WAY.test(style.type) ? file.visit(style, () => firstColor(style, style.values)) : undefined;
  };

  const [colors, ranks] = [new Map<number, Vec3>(), new Map<number, number>()];
  const faults: string[] = [];
  for (const id of file.idsOf(/STYLED_ITEM$/)) {
    const read = (): void => {
      const styled = file.get(id);
      const [rank, item] = [RANKS.get(styled?.type ?? ''), styled?.values[2]];
      if (!styled || rank === undefined || !(item instanceof Reference) || rank < (ranks.get(item.id) ?? 0)) return;
      const color = firstColor(styled, styled.list(1));
      if (!color) return;
      colors.set(item.id, color);
      ranks.set(item.id, rank);
    };
    file.attempt(read, (cause) => faults.push(cause));
  }
  if (faults.length > 0)
    warnings.push(`left out ${faults.length === 1 ? 'a colour' : `${faults.length} colours`}: ${faults[0]}`);
  return colors;
}
