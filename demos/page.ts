// The text on the page. All of it goes in as text, never as markup.
import { evaluate, type Model, type SurfacePoint } from 'patchloom';
import { rounded } from '../src/errors.js';

export const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

export function show(
  id: 'model' | 'figures' | 'point' | 'error' | 'status' | 'tool-hint' | 'selection',
  text: string,
): void {
  // Screen readers announce every write to some of these.
  if (element(id).textContent !== text) element(id).textContent = text;
}

export const showError = (error: unknown): void =>
  show('error', error instanceof Error ? error.message : String(error));

export function showWarnings(warnings: readonly string[]): void {
  element('warnings').replaceChildren(
    ...warnings.map((warning) => Object.assign(document.createElement('li'), { textContent: warning })),
  );
}

export function showNoGpu(cause: string): void {
  element('no-gpu-cause').textContent = cause;
  element('no-gpu').hidden = false;
}

export function showPoint(model: Model, hit: SurfacePoint | null): void {
  if (!hit) return show('point', '');
  const { principal, gaussian, mean } = evaluate(model, [hit.patch, hit.u, hit.v], { placement: hit.placement });
  const rows: [string, ArrayLike<number>][] = [
    ['patch', [hit.patch + 1]],
    ['u, v', [hit.u, hit.v]],
    ['position', hit.position],
    ['normal', hit.normal],
    ['principal', principal],
    ['Gaussian', gaussian],
    ['mean', mean],
  ];
  const digits = (name: string): number => (name === 'position' || name === 'patch' ? 9 : 4);
  const lines = rows.map(
    ([name, values]) => name.padEnd(11) + Array.from(values, (x) => rounded(x, digits(name))).join(', '),
  );
  if (hit.part !== undefined) {
    const { name, placements } = model.parts[hit.part];
    const place = placements[hit.placement!].name;
    lines.unshift('part'.padEnd(11) + (name || hit.part + 1), 'placement'.padEnd(11) + (place || hit.placement! + 1));
  }
  show('point', lines.join('\n'));
}

/** Lists the demos as links. Following one, or going back, changes the address and calls `open`. */
export function showGallery(demos: Record<string, { label: string }>, open: () => void): void {
  addEventListener('popstate', open);
  for (const [name, { label }] of Object.entries(demos)) {
    const link = Object.assign(document.createElement('a'), {
      href: `?model=${name}`,
      textContent: name,
      title: label,
    });
    element('gallery')
      .appendChild(link)
      .addEventListener('click', (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        history.pushState(null, '', link.href);
        open();
      });
  }
}

export function download(name: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Calls `open` with each file that is dropped on the page or chosen in the dialog. */
export function onFile(open: (file: File) => void): void {
  const input = element<HTMLInputElement>('file');
  input.addEventListener('change', () => {
    if (input.files?.[0]) open(input.files[0]);
    input.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    window.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      // An OBJ is often dropped together with its materials and textures.
      const files = type === 'drop' ? [...(event.dataTransfer?.files ?? [])] : [];
      if (files.length > 0)
        open(files.find(({ name }) => /\.(obj|bpt|json|csv|tsv|xyz|ste?p|p21|ige?s)$/i.test(name)) ?? files[0]);
    });
  }
}
