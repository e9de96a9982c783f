// The directory of an IGES file, and safe ways to follow its pointers.
import { PatchloomError } from '../../errors.js';
import { compose, determinant, IDENTITY, type Affine } from '../../math/affine.js';
import { readGlobal, type Global } from './global.js';
import { Parameters } from './parameters.js';
import { inColumns, sectionsOf, type Records } from './sections.js';

export interface Entity {
  /** Its directory entry number, by which others point to it. */
  id: number;
  type: number;
  form: number;
  /** Eight digits, two each for: blanked, subordinate, use, hierarchy. */
  status: number;
  matrix: number;
  /** One of the eight numbered colours, or minus a pointer to a 314. */
  color: number;
  /** Its parameters' first record, from 1. */
  first: number;
}

const MOST_DEPTH = 100;

export class IgesFile {
  readonly global: Global;
  readonly entities: Entity[] = [];
  /** A fault that refuses the file, though it was met within one face. */
  private fatal?: PatchloomError;
  private readonly text: string;
  private readonly records: Records;
  private readonly path: Entity[] = [];
  private readonly matrices = new Map<number, Affine>();
  /** The parameters of subfigure instances, which are met again for each placement of their parents. */
  private readonly instances = new Map<Entity, Parameters>();
  private readonly lists = new Map<Entity, Parameters>();
  /** Entities that use each other many times over could otherwise take for ever. */
  private charactersLeft: number;

  constructor(saved: string) {
    const text = (this.text = inColumns(saved));
    const { G, D, P } = sectionsOf(text);
    this.global = readGlobal(G.starts.map((start, i) => text.slice(start, G.letters[i])).join(''));
    this.records = P;
    this.charactersLeft = 20 * text.length + 2e7;
    const field = (record: number, index: number): number => {
      const end = D.letters[record] - 64 + 8 * index;
      let [value, sign] = [0, 1];
      for (let at = Math.max(end - 8, D.starts[record]); at < end; at++) {
        const digit = text.charCodeAt(at) - 48;
        if (digit >= 0 && digit <= 9) value = 10 * value + digit;
        else if (text[at] === '-') sign = -1;
        // The status is four numbers, which may each be padded with blanks.
        else if (index === 8) value *= 10;
      }
      return sign * value;
    };
    for (let i = 0; i < D.starts.length; i += 2) {
      this.entities.push({
        id: i + 1,
        type: field(i, 0),
        form: field(i + 1, 4),
        status: field(i, 8),
        matrix: field(i, 6),
        color: field(i + 1, 2),
        first: field(i, 1),
      });
    }
    const lost = this.entities.find(({ type, first }) => type !== 0 && first > P.starts.length);
    if (lost) throw new PatchloomError('syntax', `the file is cut off: entity ${lost.id} has no parameters`);
  }

  find(pointer: number): Entity | undefined {
    return pointer > 0 && pointer % 2 === 1 ? this.entities[(pointer - 1) / 2] : undefined;
  }

  /** What a pointer names, which must be of one of `types` if any are given. */
  entity(pointer: number, ...types: number[]): Entity {
    const entity = this.find(pointer);
    if (!entity) throw new PatchloomError('bad-index', `there is no entity ${pointer}`);
    if (types.length === 0 || types.includes(entity.type)) return entity;
    throw new PatchloomError('bad-index', `entity ${pointer} is of type ${entity.type}, not ${types.join(' or ')}`);
  }

  parameters(entity: Entity): Parameters {
    const { id, type, first } = entity;
    const { text, records, global } = this;
    const stop = String.fromCharCode(global.delimiters[1]);
    let data = '';
    let [owner, hasString]: [string | undefined, boolean] = [undefined, false];
    for (let i = first - 1; i >= 0 && i < records.starts.length; i++) {
      // Each record names its entity in the eight columns before the letter.
      const end = records.letters[i] - 8;
      const [own, line] = [text.slice(end + 1, end + 8), text.slice(records.starts[i], end)];
      if (own !== (owner ??= own)) break;
      data += line;
      if (line.includes(stop) && !(hasString ||= /h/i.test(data))) break;
    }
    this.spend(data.length + 80);
    const parameters = new Parameters(data, global.delimiters);
    if (parameters.values[0] !== type)
      throw new PatchloomError('syntax', `the parameters of entity ${id} are not those of type ${type}`);
    if (type === 408) this.instances.set(entity, parameters);
    return parameters;
  }

  /** For long lists that many others share: vertices, edges, and the members of a subfigure. */
  listParameters(entity: Entity): Parameters {
    if (!this.lists.has(entity))
      this.lists.set(
        entity,
        this.visit(entity, (parameters) => parameters),
      );
    return this.lists.get(entity)!;
  }

  /** Reads an entity that may point to others. An error names the innermost entity. */
  visit<T>(entity: Entity, read: (parameters: Parameters) => T): T {
    const { path } = this;
    if (path.includes(entity)) {
      const cycle = [...path.slice(path.indexOf(entity)), entity].map(({ id }) => id);
      this.refuse('bad-index', `entity ${entity.id} refers to itself: ${cycle.join(' → ')}`);
    }
    this.checkDepth(entity, path.length);
    path.push(entity);
    try {
      return read(this.instances.get(entity) ?? this.parameters(entity));
    } catch (error) {
      if (!(error instanceof PatchloomError) || this.fatal || /^entity \d+ \(/.test(error.message)) throw error;
      throw new PatchloomError(error.code, `entity ${entity.id} (type ${entity.type}): ${error.message}`);
    } finally {
      path.pop();
    }
  }

  /** The entity's own chain of matrices, and then `outer`. */
  place({ matrix }: Entity, outer: Affine): Affine {
    if (matrix === 0) return outer;
    let map = this.matrices.get(matrix);
    if (!map) {
      const entity = this.entity(matrix, 124);
      map = this.visit(entity, (parameters) => {
        const rows = parameters.reals(1, 12);
        const own = rows.map((_, i) => rows[4 * (i % 3) + Math.floor(i / 3)]);
        if (!(Math.abs(determinant(own)) > 0)) throw new PatchloomError('bad-geometry', 'the matrix is singular');
        return entity.matrix === 0 ? own : compose(this.place(entity, IDENTITY), own);
      });
      this.matrices.set(matrix, map);
    }
    return outer === IDENTITY ? map : compose(outer, map);
  }

  checkDepth({ id }: Entity, depth: number): void {
    if (depth > MOST_DEPTH) this.refuse('limit', `entity ${id} is nested over ${MOST_DEPTH} deep`);
  }

  spend(characters: number): void {
    if ((this.charactersLeft -= characters) < 0)
      this.refuse('limit', 'its entities use each other too many times over');
  }

  refuse(code: PatchloomError['code'], message: string): never {
    throw (this.fatal ??= new PatchloomError(code, message));
  }

  /** To be called after work whose errors were caught. */
  checkSound(): void {
    if (this.fatal) throw this.fatal;
  }
}
