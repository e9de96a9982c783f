import type { CadFormat, LoadOptions, MeshFormat } from 'patchloom';
import { counted } from '../src/errors.js';
import { keepDevice } from './device.js';
import { firstValues, type Entry, type Values } from './entry.js';
import { designOf, inputKindOf, modelOf, openDesign, saveDesign, type Design } from './modeller/design.js';
import { Editor } from './modeller/editor.js';
import { exportSurfaces, exportTriangles } from './modeller/export.js';
import { Handles } from './modeller/handles.js';
import { BUILT_IN } from './models.js';
import { addOrbitControls } from './orbit.js';
import { download, element, onFile, show, showError, showGallery, showNoGpu, showWarnings } from './page.js';
import { createPanel, readQuery, settings, type Setting } from './settings.js';
import { Viewer } from './viewer.js';

/** Something to open: a demo or a file. */
type Subject = Pick<Entry, 'label' | 'show' | 'draw' | 'controls'> & {
  name: string;
  open(options: LoadOptions, values: Values): Promise<Design>;
};

const canvas = element<HTMLCanvasElement>('view');
const viewer = new Viewer(canvas);
const editor = new Editor(async (design, before) => {
  show('error', '');
  if (design.rest === before.rest) viewer.setPoints(design.points ?? design.rest.source.points);
  else await viewer.display(modelOf(design), { show: subject?.show });
  describe(design);
});
const handles = new Handles(canvas, element('handles'), viewer.camera, editor);
let subject: Subject | undefined;
let loading = new AbortController();

const fileSubject = (name: string, read: () => Promise<ArrayBuffer>, flags: LoadOptions = {}): Subject => ({
  name: name.replace(/\.[^.]*$/, ''),
  label: name,
  open: async (options) => openDesign(await read(), { ...flags, ...options, name }),
});

/** The demo that the address names, or the file that `patchloom view FILE` serves, with its flags. */
function subjectOf(query: URLSearchParams): Subject {
  const [file, demo] = [query.get('file'), query.get('model') ?? ''];
  const read = async (): Promise<ArrayBuffer> => {
    const response = await fetch('model');
    if (!response.ok) throw new Error(`${file}: the server cannot give this file`);
    return response.arrayBuffer();
  };
  if (file !== null) return fileSubject(file, read, JSON.parse(query.get('options') ?? '{}'));
  const name = Object.hasOwn(BUILT_IN, demo) ? demo : 'lantern';
  return {
    ...BUILT_IN[name],
    name,
    open: async (options, values) => designOf(await BUILT_IN[name].load(options, values)),
  };
}

/** With `moved`, the values of its controls, it is the subject that is already on show. */
async function open(next: Subject, moved?: Values): Promise<void> {
  loading.abort();
  const { signal } = (loading = new AbortController());
  show('error', '');
  editor.isLocked = true;
  show('status', `Loading ${next.label}…`);
  try {
    const onProgress = (done: number, step: string): void =>
      show('status', `${next.label}: ${step}, ${Math.round(100 * done)}%`);
    const values = moved ?? firstValues(next.controls);
    const design = await next.open({ onProgress, signal }, values);
    if (next.draw) viewer.drawings.set(design.rest, await next.draw(design.rest, { onProgress, signal }, values));
    await editor.idle();
    signal.throwIfAborted();
    await viewer.display(modelOf(design), { show: next.show, isNew: !moved });
    signal.throwIfAborted();
    subject = next;
    if (!moved) panel.offerControls(next.controls ?? {}, values, () => void open(next, { ...values }));
    editor.open(design);
    describe(design);
  } catch (error) {
    if (!signal.aborted) showError(error);
  }
  if (signal.aborted) return;
  editor.isLocked = false;
  show('status', '');
}

function describe(design: Design): void {
  const caption = design.points ? undefined : viewer.drawings.get(design.rest)?.caption;
  show(
    'model',
    [subject!.label, counted(design.rest.patchCount, 'patch', 'patches'), caption ?? []].flat().join(' · '),
  );
  showWarnings(design.rest.warnings);
  panel.offer(inputKindOf(design), design.options);
  handles.draw();
}

function onChange(setting: Setting): void {
  const { method: surface } = settings;
  if (setting === 'method') editor.apply(({ options }) => ({ options: { ...options, surface, round: undefined } }));
  else if (setting === 'tool') canvas.focus();
  void viewer.restyle().catch(showError);
}

/** Writes a file once the edits that are under way are done. */
async function write(extension: string, partsOf: (design: Design) => Promise<BlobPart[]>): Promise<void> {
  await editor.idle();
  if (!editor.design) return;
  show('status', 'Writing…');
  await partsOf(editor.design).then((parts) => download(`${subject!.name}.${extension}`, parts), showError);
  show('status', '');
}

const save = (): Promise<void> => write('json', async (design) => [await saveDesign(design)]);

const exportAs = (format: MeshFormat | CadFormat): Promise<void> =>
  write(format, (design) =>
    format === 'step' || format === 'iges'
      ? exportSurfaces(design, format, subject!.name)
      : exportTriangles(design, format, viewer.device),
  );

readQuery(new URLSearchParams(location.search));
const panel = createPanel(element('panel'), onChange, {
  undo: () => editor.travel(-1),
  redo: () => editor.travel(1),
  open: () => element('file').click(),
  save,
  export: () => exportAs(settings.format),
  frame: () => viewer.resetCamera(),
});
viewer.onSettingsChanged = panel.refresh;
viewer.onDrawn = () => handles.draw();

addOrbitControls(canvas, {
  camera: viewer.camera,
  size: () => editor.design?.rest.size ?? 1,
  surfaceAt: (x, y) => viewer.hitAt(x, y)?.position,
  onMove: () => viewer.redraw(),
  onClick: (x, y) => viewer.inspectAt(x, y),
});
addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !['z', 'y', 's'].includes(key) || event.target instanceof HTMLInputElement)
    return;
  event.preventDefault();
  if (key === 's') void save();
  else editor.travel(key === 'y' || event.shiftKey ? 1 : -1);
});

const openAddress = async (): Promise<void> => open(subjectOf(new URLSearchParams(location.search)));
showGallery(BUILT_IN, openAddress);
onFile((file) => void open(fileSubject(file.name, () => file.arrayBuffer())));

keepDevice((device) => {
  const isFirst = !viewer.device;
  device.addEventListener('uncapturederror', ({ error }) => show('error', `WebGPU: ${error.message}`));
  show('error', '');
  viewer.useDevice(device).catch(showError);
  if (isFirst) openAddress().catch(showError);
}).catch((error: Error) => (viewer.device ? showError(error) : showNoGpu(error.message)));
