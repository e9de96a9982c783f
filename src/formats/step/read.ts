// STEP files (ISO 10303-21; AP203, AP214 and AP242) as parts, their faces and their placements.
import { mapTrack, type Track } from '../../curves/track.js';
import { counted, listed, PatchloomError, quoted } from '../../errors.js';
import { attemptFace, type BrepOptions, type BrepPart, type CadContent } from '../../model/brep.js';
import type { Steps } from '../../steps.js';
import { readAssembly, type Attempt } from './assembly.js';
import { SOLID, type Reading } from './bodies.js';
import { readColors } from './colors.js';
import { StepFile } from './file.js';
import { ARC_WORK } from './geometry.js';
import { placementsOf } from './instances.js';
import { mayHoldFaces, readPart } from './parts.js';
import { Products, type Item, type Product } from './products.js';
import { DEFAULT_UNITS } from './units.js';
import { mayHoldCurves, readWireframe } from './wireframe.js';

const UNREAD =
  /^(TESSELLATED_(SOLID|SHELL)|.*TRIANGULATED_.*|.*_SOLID(_.*)?|SOLID_.*|BOOLEAN_RESULT|BLOCK|SPHERE|TORUS|RIGHT_.*)$/;

export function* readStep(text: string, options: BrepOptions, warnings: string[]): Steps<CadContent> {
  const file = new StepFile(text);
  yield* file.index(warnings);
  const firstWarning = warnings.length;
  const attempt: Attempt = (label, work) => {
    attemptFace(label, options, warnings, work);
    file.checkNotRefused();
  };
  const products = new Products(file);
  readAssembly(file, products, attempt);
  const withShape = new Set(
    products.all.filter(({ items }) => items.some((item) => mayHoldFaces(item) || mayHoldCurves(item.entity))),
  );
  const placements = placementsOf(products.all, (product) => withShape.has(product));
  const faceCount = file.idsOf(/^(ADVANCED_FACE|FACE_SURFACE|FACE)$/).length;
  const reading: Reading = {
    options,
    warnings,
    colors: readColors(file, warnings),
    facesRead: 0,
    progress: () => ({ done: 0.3 + 0.7 * Math.min(1, reading.facesRead / (faceCount + 1)), step: 'reading' }),
  };

  const parts: BrepPart[] = [];
  const [bodies, withFaces] = [[] as Item[], new Set<Product>()];
  for (const [product, own] of placements) {
    const [part, items] = yield* readPart(product, reading);
    if (items.length === 0) continue;
    parts.push({ ...part, placements: own });
    for (const item of items) bodies.push(item);
    withFaces.add(product);
  }
  products.warnOfMissingUnits(bodies, warnings);
  warnOfUnread(file, products.all, withFaces, warnings);

  let tracks: Track[] | undefined;
  const curves = (): Track[] =>
    (tracks ??= [...placements].flatMap(([{ items, entity }, own]) => {
      const local = items
        .filter((item) => mayHoldCurves(item.entity))
        .flatMap((item) => readWireframe(item, warnings, options.accuracy));
      file.spend(ARC_WORK * own.length * local.reduce((total, track) => total + track.length, 0), entity.id);
      return own.flatMap(({ map }) => local.map((track) => mapTrack(map, track)));
    }));
  if (parts.length === 0 && curves().length === 0) {
    const cause = warnings[firstWarning];
    throw new PatchloomError(
      cause ? 'unsupported' : 'empty',
      `the file has no faces or curves${cause ? ` that can be read: ${cause}` : ''}`,
    );
  }
  const tolerance = bodies.reduce((most, item) => Math.max(most, item.representation.units.tolerance), 0);
  return { brep: { parts, tolerance: tolerance || DEFAULT_UNITS.tolerance }, curves };
}

/** Names the shapes that the model lacks, other than faces that failed. */
function warnOfUnread(file: StepFile, products: readonly Product[], withFaces: Set<Product>, warnings: string[]): void {
  const held = new Set<number>();
  for (const product of products) {
    const unread = product.items.filter(({ entity: { id, type } }) => {
      held.add(id);
      // Triangles beside faces are a picture of those faces.
      return (
        UNREAD.test(type) && !SOLID.test(type) && !(withFaces.has(product) && /TESSELLATED|TRIANGULATED/.test(type))
      );
    });
    const labels = listed(
      unread.map(({ entity }) => entity.label),
      3,
    );
    if (unread.length > 0) warnings.push(`left out ${labels} of ${quoted(product.name)}: only B-rep shapes are read`);
  }
  const strays = file.idsOf(SOLID).filter((id) => !held.has(id));
  if (strays.length > 0)
    warnings.push(
      `left out ${counted(strays.length, 'solid')} in no product's shape: ${listed(strays.map((id) => `#${id}`))}`,
    );
  const isHollow = (product: Product): boolean => product.children.length === 0 && !withFaces.has(product);
  if (!products.some(isHollow)) return;
  const names = file.attempt(
    () => file.all(/^DOCUMENT_FILE$/).map((entity) => quoted(entity.text(0) || entity.text(1))),
    () => 'they go unnamed',
  );
  if (names?.length !== 0) warnings.push(`left out the parts that are in other files: ${listed([...new Set(names)])}`);
}
