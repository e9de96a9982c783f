import { counted, listed, PatchloomError, quoted, within } from '../../errors.js';
import type { Cage } from '../../model/cage.js';
import type { Group } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import { curvesOfPolylines, polyline } from '../../surfacing/network/polylines.js';
import { CurveReader } from './curves.js';
import { statementsOf, type Statement } from './statements.js';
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
  for (const statement of statementsOf(text))
    within(
      () => `line ${statement.line}`,
      () => reader.read(statement),
    );
  return reader.finish(/[\r\n]\s*$/.test(text.slice(-200)), warnings);
}

/** Some tools write colours from 0 to 255. A vertex without one is white. */
function unitColors(given: number[]): Float64Array {
  const full = given.some((value) => value > 2) ? 255 : 1;
  return Float64Array.from(given, (value) => (value < full ? value / full : 1));
}

class ObjReader {
  private readonly points = new VertexList('vertex', 3);
  private readonly uvs = new VertexList('texture vertex', 2, 1);
  private readonly normals = new VertexList('normal', 3);
  private readonly weights: number[] = [];
  private readonly curves = new CurveReader((word, line) => this.points.resolve(word, line));
  private readonly polylines: Network['curves'] = [];
  private readonly corners: number[][] = [[], [], []];
  private readonly faces = { start: [0], group: [] as number[], line: [] as number[] };
  private readonly groups = new Map<string, Group & { index: number }>();
  private readonly names = { object: '', group: '', material: '' };
  private readonly libraries: string[] = [];
  private readonly tags: Statement[] = [];
  private readonly freeForm: FreeForm['statements'] = [];
  private readonly unknown: Statement[] = [];
  private readonly colors: number[] = [];
  private hasColors = false;
  private painted = 0;
  private last?: Statement;

  constructor(private readonly smoothPolylines: boolean) {}

  read(statement: Statement): void {
    const { keyword, words, rest, line } = (this.last = statement);
    if (keyword === '#MRGB') this.paint(rest);
    else if (keyword === 'v') {
      const more = this.points.add(words);
      this.weights.push(more.length === 1 ? more[0] : 1);
      this.hasColors ||= more.length >= 3;
      // Four numbers are a colour and its opacity, as mesh tools write them.
      for (let k = 0; k < 3; k++) this.colors.push(more.length >= 3 ? Math.max(0, more[k]) : NaN);
    } else if (keyword === 'vt') this.uvs.add(words);
    // Exporters write NaN for the normal of a sliver, and a surface is made without them.
    else if (keyword === 'vn') this.normals.add(words.map((word) => (/nan|in[df]/i.test(word) ? '0' : word)));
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
    const curves = [
      ...this.curves.finish(this.weights),
      ...curvesOfPolylines(this.polylines, Float64Array.from(points.values), this.smoothPolylines),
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
    const shared = { points: Float64Array.from(points.values), materialLibraries: this.libraries };
    const cage: Cage = {
      ...shared,
      ...readTags(this.tags, points.count, faces.line.length, warnings),
      colors: this.hasColors ? unitColors(this.colors) : null,
      faceStart: Uint32Array.from(faces.start),
      cornerPoint: Uint32Array.from(corners[0]),
      cornerUvs: uvs.gather(corners[1]),
      cornerNormals: normals.gather(corners[2]),
      faceGroup: Uint32Array.from(faces.group),
      faceLine: Uint32Array.from(faces.line),
      groups: [...this.groups.values()].map(({ name, material }) => ({ name, material })),
    };
    const freeForm = { statements: this.freeForm, weights: this.weights, surfaceCount: surfaces.length };
    return { cage, network: { ...shared, curves, group: this.group }, freeForm };
  }

  /** ZBrush gives a mask, red, green and blue for each vertex in turn, as eight hexadecimal digits. */
  private paint(digits: string): void {
    for (const [, ...channels] of digits.matchAll(/[\da-f]{2}([\da-f]{2})([\da-f]{2})([\da-f]{2})/gi)) {
      if (this.painted === this.points.count) return;
      this.colors.splice(3 * this.painted++, 3, ...channels.map((pair) => parseInt(pair, 16) / 255));
      this.hasColors = true;
    }
  }

  private get group(): Group {
    return { name: this.names.group || this.names.object, material: this.names.material };
  }

  private addFace(words: string[], line: number): void {
    if (words.length < 3)
      throw new PatchloomError('syntax', `a face needs at least 3 vertices, and this has ${words.length}`);
    const references = words.map((word) => word.split('/'));
    const form = ([, uv, normal]: string[]): number => Number(Boolean(uv)) + 2 * Number(Boolean(normal));
    const odd = references.findIndex((reference) => reference.length > 3 || form(reference) !== form(references[0]));
    if (odd >= 0)
      throw new PatchloomError(
        'syntax',
        `${quoted(words[odd])} is not written like the face's first vertex; the file may be cut off`,
      );
    for (const reference of references) {
      [this.points, this.uvs, this.normals].forEach((list, k) =>
        this.corners[k].push(k === 0 || reference[k] ? list.resolve(reference[k], line) : -1),
      );
    }
    const { group, groups, faces } = this;
    const key = `${group.name}\n${group.material}`;
    if (!groups.has(key)) groups.set(key, { ...group, index: groups.size });
    faces.start.push(this.corners[0].length);
    faces.group.push(groups.get(key)!.index);
    faces.line.push(line);
  }

  /** OBJ has no end mark. But a file that stops in mid-line, with many vertices not yet used, has been cut off. */
  private checkWhole(users: { points: readonly number[] }[], warnings: string[]): void {
    const unused = this.points.count - new Set([...this.corners[0], ...users.flatMap((user) => user.points)]).size;
    const signs = `it ends in mid-line, and nothing uses ${counted(unused, 'vertex', 'vertices')}`;
    if (unused > 8)
      throw new PatchloomError(
        'syntax',
        `line ${this.last!.line}: the file is cut off: ${signs}. If it is whole, end it with a newline`,
      );
    if (unused > 0) warnings.push(`the file may be cut off: ${signs}`);
  }
}
