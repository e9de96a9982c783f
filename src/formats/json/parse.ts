// JSON.parse, with errors that name the line and the cause.
import { PatchloomError } from '../../errors.js';
import { lineAt } from '../text.js';

/** What JavaScript, Python and word processors write, and JSON does not allow. */
const SLIPS: [RegExp, string][] = [
  [/^\/[/*]|^#/, 'comments are not allowed'],
  [/^,\s*[\]}]/, 'a comma must not follow the last entry'],
  [/^```/, 'remove the code fence'],
  [/^['“”„]/, 'text must stand in straight double quotes'],
  [/^(NaN|Infinity)/, 'numbers must be finite'],
  [/^(True|False|None|TRUE|FALSE|NULL)/, 'true, false and null are written in lower case'],
];

/** The first slip outside strings, and where it is. */
function slipOf(text: string): [position: number, cause: string] | undefined {
  for (const { 0: found, index } of text.matchAll(/"[^"\\\n]*(?:\\.[^"\\\n]*){0,999}"|,\s*[\]}]|[/#`'“”„NITF]/g)) {
    const slip = found[0] !== '"' && SLIPS.find(([sign]) => sign.test(text.slice(index, index + found.length + 8)));
    if (slip) return [index, slip[1]];
  }
  return undefined;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    // Engines give a position, or quote the text round the fault, or say that the text has ended.
    const excerpt = /, (?:\.{3})?"(.+)"(?:\.{3})? is not valid JSON$/s.exec(message)?.[1];
    const near = excerpt && text.includes(excerpt) ? text.indexOf(excerpt) + (excerpt.length >> 1) : NaN;
    const stop = Number(/position (\d+)/.exec(message)?.[1] ?? (/end of/.test(message) ? text.length : near));
    if (stop >= text.trimEnd().length)
      throw new PatchloomError('syntax', `line ${lineAt(text, stop)}: the file is cut off`);
    const [position, cause] = slipOf(stop >= 0 ? text.slice(0, stop + 20) : text) ?? [
      stop,
      message.replace(/\s+/g, ' '),
    ];
    const place = position >= 0 ? `line ${lineAt(text, position)}: ` : '';
    throw new PatchloomError('syntax', `${place}not valid JSON (${cause})`);
  }
}
