// A design as the contents of a file for other programs.
import { exportCad, exportMesh, type CadFormat, type MeshFormat } from 'patchloom';
import { counted } from '../../src/errors.js';
import { show, showWarnings } from '../page.js';
import { detailInSpace } from '../settings.js';
import { modelOf, type Design } from './design.js';

export async function exportSurfaces(design: Design, format: CadFormat, name: string): Promise<BlobPart[]> {
  const onProgress = (done: number): void => show('status', `Fitting, ${Math.round(100 * done)}%`);
  const { text, fitted, error } = await exportCad(modelOf(design), { format, name, onProgress });
  const fit = `exported ${counted(fitted, 'patch', 'patches')} as fits, with an error of ${error.toPrecision(2)}`;
  showWarnings([...design.rest.warnings, ...(fitted > 0 ? [fit] : [])]);
  return [text];
}

export async function exportTriangles(design: Design, format: MeshFormat, device?: GPUDevice): Promise<BlobPart[]> {
  const [model, parts] = [modelOf(design), [] as BlobPart[]];
  for await (const chunk of exportMesh(model, detailInSpace(model), { format, device })) parts.push(chunk as BlobPart);
  return parts;
}
