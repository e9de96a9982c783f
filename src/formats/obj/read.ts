import { counted, listed, PatchloomError, quoted, within } from '../../errors.js';
import { NumberList } from '../../math/number-list.js';
import type { Cage } from '../../model/cage.js';
import type { Group } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import { curvesOfPolylines, polyline } from '../../surfacing/network/polylines.js';
import { CurveReader } from './curves.js';
import { PlainLine } from './plain-line.js';
import { Cursor, type Statement } from './statements.js';
import { readTags } from './tags.js';
import { VertexList } from './vertices.js';

/** Statements that say nothing of the shape. */
const HARMLESS = new Set(
  's mg bevel c_interp d_interp lod maplib usemap shadow_obj trace_obj ctech stech step bmat sp scrv con'.split(' '),
);
const FREE_FORM = new Set(['cstype', 'deg', 'vp', 'curv2', 'surf', 'parm', 'trim', 'hole', 'end']);

/** The statements of free-form surfaces, which another module reads, since few files have any. */
export interface FreeForm {
  /** Each with the group that it stands in, and with the vertices of a `surf`. */
  statements: (Statement & { group: Group; points: number[] })[];
  weights: readonly number[];
  surfaceCount: number;
}

export interface ObjFile {
  cage: Cage;
  network: Network;
  freeForm: FreeForm;
}

/** Reads the polygons and the curves of a Wavefront OBJ file, and sets its surfaces aside. */
export function readObj(text: string, warnings: string[], smoothPolylines = true): ObjFile {
  const reader = new ObjReader(smoothPolylines);
  const [cursor, plain] = [new Cursor(text), new PlainLine(text)];
  const place = (): string => `line ${reader.line}`;
  const readPlainLines = (): void => {
    for (let keyword; (keyword = plain.read(cursor.at)); cursor.passLine(plain.at))
      reader.readPlain(keyword, plain, cursor.line);
  };
  while (!cursor.isAtEnd) {
    within(place, readPlainLines);
    const statement = cursor.isAtEnd ? undefined : cursor.readStatement();
    if (statement) within(place, () => reader.read(statement));
  }
  return reader.finish(/[\r\n]\s*$/.test(text.slice(-200)), warnings);
}

/** Some tools write colours from 0 to 255. A vertex without one is white. */
function unitColors(given: number[], count: number): Float64Array {
  const full = given.some((value) => value > 2) ? 255 : 1;
  return new Float64Array(3 * count).map((_, at) => (given[at] < full ? given[at] / full : 1));
}

function checkFaceSize(size: number): void {
  if (size < 3) throw new PatchloomError('syntax', `a face needs at least 3 vertices, and this has ${size}`);
}

class ObjReader {
  /** That of the last statement. */
  line = 0;
  private readonly points = new VertexList('vertex', 3);
  private readonly uvs = new VertexList('texture vertex', 2, 1);
  private readonly normals = new VertexList('normal', 3);
  private readonly weights: number[] = [];
  private readonly curves = new CurveReader((word, line) => this.points.resolve(word, line));
  private readonly polylines: Network['curves'] = [];
  private readonly lists = [this.points, this.uvs, this.normals];
  private readonly corners = this.lists.map(() => new NumberList(Int32Array));
  private readonly faces = { start: [0], group: [] as number[], line: [] as number[] };
  private readonly groups = new Map<string, Group & { index: number }>();
  private readonly names = { object: '', group: '', material: '' };
  private readonly libraries: string[] = [];
  private readonly tags: Statement[] = [];
  private readonly freeForm: FreeForm['statements'] = [];
  private readonly unknown: Statement[] = [];
  /** Up to the last vertex that has one. */
  private readonly colors: number[] = [];
  private painted = 0;
  /** The group of the last face, until a statement may have changed it. */
  private faceGroup?: number;

  constructor(private readonly smoothPolylines: boolean) {}

  readPlain(keyword: string, { numbers, count }: PlainLine, line: number): void {
    this.line = line;
    if (keyword === 'f') {
      checkFaceSize(count / 3);
      for (let at = 0; at < count; at += 3)
        for (let k = 0; k < 3; k++)
          this.corners[k].push(numbers[at + k] === 0 ? -1 : this.lists[k].entryOf(numbers[at + k], line));
      this.endFace(line);
    } else if (keyword === 'v') {
      this.points.add(numbers, count);
      this.endVertex(numbers, count);
    } else (keyword === 'vt' ? this.uvs : this.normals).add(numbers, count);
  }

  read(statement: Statement): void {
    const { keyword, words, rest, line } = statement;
    this.line = line;
    this.faceGroup = undefined;
    if (keyword === '#MRGB') this.paint(rest);
    else if (keyword === 'v') this.endVertex(this.points.addWords(words), words.length);
    else if (keyword === 'vt') this.uvs.addWords(words);
    // Exporters write NaN for the normal of a sliver, and a surface is made without them.
    else if (keyword === 'vn') this.normals.addWords(words.map((word) => (/nan|in[df]/i.test(word) ? '0' : word)));
    else if (keyword === 'f' || keyword === 'fo') this.addFace(words, line);
    else if (keyword === 'l')
      this.polylines.push(
        polyline(
          words.map((word) => this.points.resolve(word.split('/')[0], line)),
          line,
        ),
      );
    else if (keyword === 'o') Object.assign(this.names, { object: rest, group: '' });
    else if (keyword === 'g') this.names.group = rest;
    else if (keyword === 'usemtl') this.names.material = rest;
    else if (keyword === 'mtllib') this.libraries.push(rest);
    else if (keyword === 't') this.tags.push(statement);
    else if (FREE_FORM.has(keyword)) {
      const points =
        keyword === 'surf' ? words.slice(4).map((word) => this.points.resolve(word.split('/')[0], line)) : [];
      this.freeForm.push({ ...statement, group: this.group, points });
      this.curves.read(statement);
    } else if (!this.curves.read(statement) && !HARMLESS.has(keyword)) this.unknown.push(statement);
  }

  finish(endsWithNewline: boolean, warnings: string[]): ObjFile {
    const { points, uvs, normals, faces, corners, unknown } = this;
    for (const list of [points, uvs, normals]) list.checkReferences();
    const xyz = points.values;
    const curves = [
      ...this.curves.finish(this.weights),
      ...curvesOfPolylines(this.polylines, xyz, this.smoothPolylines),
    ];
    const surfaces = this.freeForm.filter(({ keyword }) => keyword === 'surf');
    if (faces.line.length + curves.length + surfaces.length === 0) {
      if (points.count === 0 && unknown.length > 0)
        throw new PatchloomError(
          'syntax',
          `line ${unknown[0].line}: ${quoted(unknown[0].keyword)} is not an OBJ statement`,
        );
      const vertices =
        points.count > 0 ? `, only ${counted(points.count, 'vertex', 'vertices')}; it may be cut off` : '';
      throw new PatchloomError('empty', `the file holds no faces or curves${vertices}`);
    }
    if (!endsWithNewline) this.checkWhole([...curves, ...surfaces], warnings);
    if (unknown.length > 0) {
      warnings.push(
        `ignored ${counted(unknown.length, 'statement')}: ${listed(
          unknown.map(({ keyword, line }) => `${quoted(keyword)} (line ${line})`),
          5,
        )}`,
      );
    }
    const shared = { points: xyz, materialLibraries: this.libraries };
    const cage: Cage = {
      ...shared,
      ...readTags(this.tags, points.count, faces.line.length, warnings),
      colors: this.colors.length > 0 ? unitColors(this.colors, points.count) : null,
      faceStart: new Uint32Array(faces.start),
      cornerPoint: new Uint32Array(corners[0].toArray().buffer),
      cornerUvs: uvs.gather(corners[1]),
      cornerNormals: normals.gather(corners[2]),
      faceGroup: new Uint32Array(faces.group),
      faceLine: new Uint32Array(faces.line),
      groups: [...this.groups.values()].map(({ name, material }) => ({ name, material })),
    };
    const freeForm = { statements: this.freeForm, weights: this.weights, surfaceCount: surfaces.length };
    return { cage, network: { ...shared, curves, group: this.group }, freeForm };
  }

  /** ZBrush gives a mask, red, green and blue for each vertex in turn, as eight hexadecimal digits. */
  private paint(digits: string): void {
    for (const [, ...channels] of digits.matchAll(/[\da-f]{2}([\da-f]{2})([\da-f]{2})([\da-f]{2})/gi)) {
      if (this.painted === this.points.count) return;
      this.setColor(
        this.painted++,
        channels.map((pair) => parseInt(pair, 16) / 255),
      );
    }
  }

  private setColor(point: number, channels: number[]): void {
    while (this.colors.length < 3 * point) this.colors.push(NaN);
    for (let k = 0; k < 3; k++) this.colors[3 * point + k] = Math.max(0, channels[k]);
  }

  /** After x, y and z, one more number is a weight. Three are a colour, and mesh tools add its opacity. */
  private endVertex(numbers: ArrayLike<number>, count: number): void {
    this.weights.push(count === 4 ? numbers[3] : 1);
    if (count >= 6) this.setColor(this.points.count - 1, [numbers[3], numbers[4], numbers[5]]);
  }

  private get group(): Group {
    return { name: this.names.group || this.names.object, material: this.names.material };
  }

  private addFace(words: string[], line: number): void {
    checkFaceSize(words.length);
    const references = words.map((word) => word.split('/'));
    const form = ([, uv, normal]: string[]): number => Number(Boolean(uv)) + 2 * Number(Boolean(normal));
    const odd = references.findIndex((reference) => reference.length > 3 || form(reference) !== form(references[0]));
    if (odd >= 0)
      throw new PatchloomError(
        'syntax',
        `${quoted(words[odd])} is not written like the face's first vertex; the file may be cut off`,
      );
    for (const reference of references) {
      this.lists.forEach((list, k) =>
        this.corners[k].push(k === 0 || reference[k] ? list.resolve(reference[k], line) : -1),
      );
    }
    this.endFace(line);
  }

  private endFace(line: number): void {
    const { groups, faces } = this;
    if (this.faceGroup === undefined) {
      const { group } = this;
      const key = `${group.name}\n${group.material}`;
      if (!groups.has(key)) groups.set(key, { ...group, index: groups.size });
      this.faceGroup = groups.get(key)!.index;
    }
    faces.start.push(this.corners[0].length);
    faces.group.push(this.faceGroup);
    faces.line.push(line);
  }

  /** OBJ has no end mark. But a file that stops in mid-line, with many vertices not yet used, has been cut off. */
  private checkWhole(users: { points: readonly number[] }[], warnings: string[]): void {
    const isUnused = new Uint8Array(this.points.count).fill(1);
    for (const { points } of [{ points: this.corners[0].toArray() }, ...users])
      for (const point of points) isUnused[point] = 0;
    const unused = isUnused.reduce((total, own) => total + own, 0);
    const signs = `it ends in mid-line, and nothing uses ${counted(unused, 'vertex', 'vertices')}`;
    if (unused > 8)
      throw new PatchloomError(
        'syntax',
        `line ${this.line}: the file is cut off: ${signs}. If it is whole, end it with a newline`,
      );
    if (unused > 0) warnings.push(`the file may be cut off: ${signs}`);
  }
}
