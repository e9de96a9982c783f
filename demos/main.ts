import { loadModel, type LoadOptions } from 'patchloom';
import { counted } from '../src/errors.js';
import { BUILT_IN, type Entry } from './models.js';
import { addOrbitControls } from './orbit.js';
import { element, onFile, show, showError, showNoGpu, showWarnings } from './page.js';
import { createPanel, OWN_FILE, readQuery, settings, type Setting } from './settings.js';
import { Viewer } from './viewer.js';

async function openDevice(): Promise<GPUDevice> {
  if (!navigator.gpu)
    throw new Error(
      isSecureContext
        ? 'This browser does not have it, or has it turned off.'
        : 'Browsers offer it only to secure pages.',
    );
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new Error('This browser has it, but found no graphics adapter that it may use.');
  return adapter.requestDevice({
    requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
  });
}

/** The file that `patchloom view FILE` serves, with its flags. */
function servedFile(query: URLSearchParams): Entry | undefined {
  const name = query.get('file');
  if (name === null) return undefined;
  const load = async (options: LoadOptions): ReturnType<Entry['load']> => {
    const response = await fetch('model');
    if (!response.ok) throw new Error(`${name}: the server cannot give this file`);
    return loadModel(await response.arrayBuffer(), { ...JSON.parse(query.get('options') ?? '{}'), ...options, name });
  };
  return { label: name, load };
}

function start(device: GPUDevice): void {
  const query = new URLSearchParams(location.search);
  const canvas = element<HTMLCanvasElement>('view');
  const viewer = new Viewer(device, canvas);
  let ownFile = servedFile(query);
  let latest: Entry | undefined;
  readQuery(query);
  if (ownFile) settings.model = OWN_FILE;

  async function open(entry: Entry): Promise<void> {
    latest = entry;
    show('error', '');
    show('status', `Loading ${entry.label}…`);
    try {
      const model = await entry.load({
        onProgress: (done, step) =>
          entry === latest && show('status', `${entry.label}: ${step}, ${Math.round(100 * done)}%`),
      });
      if (entry !== latest) return;
      await viewer.display(model, await entry.show?.(device, model));
      show('model', `${entry.label} · ${counted(model.patchCount, 'patch', 'patches')}`);
      showWarnings(model.warnings);
    } catch (error) {
      if (entry === latest) showError(error);
    }
    if (entry === latest) show('status', '');
  }

  function onChange(setting: Setting): void {
    if (setting !== 'model') return void viewer.display().catch(showError);
    const entry = settings.model === OWN_FILE ? ownFile : BUILT_IN[settings.model];
    if (!entry) element('file').click();
    else if (entry !== latest) void open(entry);
  }

  const refresh = createPanel(element('panel'), onChange, {
    'Open a file…': () => element('file').click(),
    'Frame the model': () => viewer.resetCamera(),
  });
  viewer.onSettingsChanged = refresh;
  onFile((file) => {
    ownFile = {
      label: file.name,
      load: async (options) => loadModel(await file.arrayBuffer(), { ...options, name: file.name }),
    };
    void open(ownFile);
    settings.model = OWN_FILE;
    refresh();
  });
  addOrbitControls(canvas, {
    camera: viewer.camera,
    size: () => viewer.model?.size ?? 1,
    surfaceAt: (x, y) => viewer.hitAt(x, y)?.position,
    onMove: () => viewer.redraw(),
    onClick: (x, y) => viewer.inspectAt(x, y),
  });
  device.addEventListener('uncapturederror', ({ error }) => show('error', `WebGPU: ${error.message}`));
  void device.lost.then(({ message }) => show('error', `The GPU device was lost. Reload the page. ${message}`));
  onChange('model');
}

openDevice().then(start, (error: Error) => showNoGpu(error.message));
