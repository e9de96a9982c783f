/** Users' text with its control characters made harmless, so that it can neither add lines nor steer the terminal. JSON stays JSON. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Commander's errors quote the arguments, and may end in a line that suggests another. */
export const printableLines = (text: string): string =>
  `${text
    .trimEnd()
    .split(/\n(?=\(Did you mean [-\w, ]+\?\)$)/)
    .map(printable)
    .join('\n')}\n`;

const CLEAR_LINE = '\r\x1b[K';
let shown = { label: '', time: 0, tenth: -1, since: 0 };

export function say(line: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${printable(line)}\n`);
}

/** A progress bar on stderr for steps that last. Where that is no terminal, a line for each tenth. */
export function showProgress(done: number, label: string): void {
  const now = performance.now();
  if (label !== shown.label) shown = { label, time: 0, tenth: -1, since: now };
  if (now - shown.since < 1500) return;
  const bar = `${label} [${'#'.repeat(Math.round(20 * done)).padEnd(20, '.')}] ${Math.floor(100 * done)}%`;
  if (process.stderr.isTTY) {
    if (done === 1 || now - shown.time > 100) process.stderr.write(CLEAR_LINE + (done < 1 ? bar : ''));
    if (now - shown.time > 100) shown.time = now;
  } else if (Math.floor(10 * done) > shown.tenth) {
    shown.tenth = Math.floor(10 * done);
    say(bar);
  }
}

/** A command's result on stdout: one JSON object, or lines for a person. */
export function report(json: boolean | undefined, result: object, ...lines: string[]): void {
  process.stdout.write(`${(json ? [JSON.stringify(result)] : lines).map(printable).join('\n')}\n`);
}
