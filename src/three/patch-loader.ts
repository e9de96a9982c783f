import { FileLoader, Loader, MeshStandardMaterial } from 'three';
import type { LoadOptions } from '../formats/load-options.js';
import type { Content } from '../formats/decode.js';
import { loadModelInWorker } from '../worker/load.js';
import { PatchMesh, type PatchMeshOptions } from './patch-mesh.js';

export type PatchLoaderOptions = LoadOptions & Omit<PatchMeshOptions, 'materialIndices'>;

/**
 * Loads any file that `loadModel` reads, in a worker. A file with several materials gets an array of them, by name.
 *
 * @example
 * scene.add(await new PatchLoader().loadAsync('spot.obj'));
 */
export class PatchLoader extends Loader<PatchMesh> {
  private options: PatchLoaderOptions = {};
  private running = new AbortController();

  /** The options of `loadModel` and of `PatchMesh`, for the files that follow. */
  setOptions(options: PatchLoaderOptions): this {
    this.options = options;
    return this;
  }

  override load(
    url: string,
    onLoad?: (mesh: PatchMesh) => void,
    onProgress?: (event: ProgressEvent) => void,
    onError: (error: unknown) => void = console.error,
  ): void {
    const { manager, options, signal } = this;
    const file = new FileLoader(manager).setPath(this.path).setResponseType('arraybuffer');
    file.setRequestHeader(this.requestHeader).setWithCredentials(this.withCredentials);
    const name = /^(blob|data):/.test(url) ? undefined : url.split(/[?#]/)[0].split('/').at(-1);
    signal.addEventListener('abort', () => file.abort?.());
    const fail = (error: unknown): void => {
      onError(error);
      manager.itemError(url);
    };
    manager.itemStart(url);
    file
      .loadAsync(url, onProgress)
      .then((bytes) => parse(bytes, { name, ...options, signal }))
      .then(onLoad, fail)
      .finally(() => manager.itemEnd(url));
  }

  /** The mesh of a file's bytes or text. */
  parseAsync(content: Content, name?: string): Promise<PatchMesh> {
    return parse(content, { name, ...this.options, signal: this.signal });
  }

  /** Stops the loads that are under way. */
  override abort(): this {
    this.running.abort();
    this.running = new AbortController();
    return this;
  }

  private get signal(): AbortSignal {
    const { running, options } = this;
    return options.signal ? AbortSignal.any([running.signal, options.signal]) : running.signal;
  }
}

async function parse(
  content: Content,
  { detail, maxTriangles, displacement, ...options }: PatchLoaderOptions,
): Promise<PatchMesh> {
  const model = await loadModelInWorker(content, { ...options, linearColors: true });
  const names = [...new Set(model.groups.map(({ material }) => material))];
  const vertexColors = model.structure.patchColors !== undefined;
  const materials = names.map((name) => new MeshStandardMaterial({ name, vertexColors }));
  const materialIndices = model.groups.map(({ material }) => names.indexOf(material));
  return new PatchMesh(model, names.length > 1 ? materials : materials[0], {
    detail,
    maxTriangles,
    displacement,
    materialIndices,
  });
}
