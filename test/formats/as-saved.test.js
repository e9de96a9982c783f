// Every reader, on files as editors, spreadsheets and other countries' programs save them.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/index.ts';
import { failure } from '../support/expect.js';
import { SAMPLES } from '../support/samples.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);
const ends = (end) => (text) => text.replaceAll('\n', end);
const decimalCommas = (text) => text.replace(/(\d)\.(\d)/g, '$1,$2');
const tabbed = (width) => (text) =>
  text.replace(new RegExp(`.{${width}}`, 'g'), (cell) => cell.replace(/ {2,}$/, '\t'));

/** A change, and the files that it applies to. */
const SAVINGS = {
  CRLF: [ends('\r\n')],
  CR: [ends('\r')],
  'CR CR LF': [ends('\r\r\n')],
  'mixed line ends': [(text) => text.replace(/\n/g, (_, at) => ['\n', '\r', '\r\n'][(at >> 2) % 3])],
  'blank rows': [(text) => `\n \n${ends('\n\n')(text)}`],
  'blanks at the ends of lines': [ends(' \t\n')],
  'no last line end': [(text) => text.trimEnd()],
  'Ctrl-Z': [(text) => `${text}\x1a`],
  'Ctrl-Z, a line end and padding': [(text) => Buffer.from(`${text}\x1a\r\n${'\0'.repeat(4000)}`)],
  'two byte order marks': [(text) => Buffer.from(`\ufeff\ufeff${text}`)],
  'a mark read as Windows-1252': [(text) => `ï»¿${text}`],
  'UTF-16 with a mark': [(text) => utf16(`\ufeff${ends('\r\n')(text)}`)],
  'UTF-16 without': [utf16],
  'big-endian UTF-16 with a mark': [(text) => utf16(`\ufeff${text}`).swap16()],
  'big-endian UTF-16 without': [(text) => utf16(text).swap16()],
  'UTF-16 that begins in Chinese': [(text) => utf16(`#模型\n${text}`), /obj|bpt|csv/],
  'UTF-32 with a mark': [(text) => utf32(`\ufeff${text}`)],
  'big-endian UTF-32 without': [(text) => utf32(text).swap32()],
  'a mark before Windows-1252': [(text) => Buffer.from(`ï»¿# Höhe\n${text}`, 'latin1'), /obj|bpt|csv/],
  'upper case': [(text) => text.toUpperCase(), /obj|bpt|csv|step|igs/],
  'lower case': [(text) => text.toLowerCase(), /csv|step|igs/],
  'tabs for blanks': [(text) => text.replaceAll(' ', '\t')],
  'no-break spaces': [(text) => text.replaceAll(' ', '\xa0'), /obj|bpt/],
  'indented lines': [(text) => text.replace(/^/gm, '  '), /obj|bpt|csv|json|step/],
  'decimal commas': [decimalCommas, /obj|bpt/],
  'decimal commas and semicolons': [(text) => decimalCommas(text.replace(/[, ]/g, ';')), /bpt|csv/],
  'decimal commas and tabs': [(text) => decimalCommas(text.replace(/[, ]/g, '\t')), /bpt|csv/],
  'commas between numbers': [(text) => text.replace(/(?<=\b\d+) (?=[-\d])/g, ', '), /loop|sheet|bpt/],
  'a typeset minus': [(text) => text.replace(/ -(?=\d)/g, ' −'), /cage|loop/],
  "Fortran's exponents": [(text) => text.replace(/\.\d+/g, '$&D+00'), /obj|bpt|csv/],
  'a path that ends in a backslash': [(text) => `mtllib C:\\models\\\n${text}`, /obj/],
  "Visual C++'s NaN in a normal": [(text) => `vn -1.#IND00 1.#QNAN0 1.#INF00\n${text}`, /obj/],
  'one line': [ends(''), /json|step|igs/],
  'one line, between line ends': [(text) => `\r\n${ends('')(text)}\r\n`, /igs/],
  'lines broken anywhere': [(text) => ends('')(text).replace(/.{72}/g, '$&\n'), /step/],
  'trimmed lines': [(text) => text.replace(/^ +| +$/gm, ''), /igs/],
  'tabs to every eighth column': [tabbed(8), /igs/],
  'tabs to every fourth column': [tabbed(4), /igs/],
};

const essenceOf = (model) => ({
  controls: model.stored.controls.values,
  params: model.stored.params.values,
  names: model.groups.map(({ name }) => name.toLowerCase()),
  warnings: model.warnings,
});

describe.each(Object.entries(SAMPLES))('%s', async (name, sample) => {
  const clean = essenceOf(await loadModel(sample(), { name }));
  test.each(Object.entries(SAVINGS).filter(([, [, files]]) => files?.test(name) ?? true))('%s', async (_, [save]) => {
    // Without a name, the content must tell the format too.
    const model = await loadModel(save(sample()), /no-break|lines broken/.test(_) ? { name } : {});
    expect(essenceOf(model)).toEqual(clean);
  });
});

describe.each(['cage.obj', 'sheet.obj', 'waves.json', 'block.step', 'block.igs'])('names in %s', (name) => {
  const withBytes = (hex) => {
    const bytes = Buffer.from(hex, 'hex').toString('latin1');
    const blank = 'Q'.repeat(bytes.length);
    return loadModel(Buffer.from(SAMPLES[name](blank).replace(blank, bytes), 'latin1'), { name });
  };

  test.each([
    ['Windows-1252', '639c757220e42080', 'cœur ä €'],
    ['UTF-8', 'e8a1a8c3a4', '表ä'],
  ])('%s', async (_, hex, expected) => {
    const { groups, warnings } = await withBytes(hex);
    expect([groups[0].name, warnings]).toEqual([expect.stringContaining(expected), []]);
  });

  test.each([
    ['Windows-1251', 'c4e5f2e0ebfc'],
    ['GBK', 'c1e3bcfe'],
    ['Shift JIS', name.endsWith('json') ? '83708362' : '8370955c'],
  ])('%s keeps the shape, and is pointed out', async (_, hex) => {
    const { size, warnings } = await withBytes(hex);
    expect(size).toBe((await withBytes('61')).size);
    expect(warnings).toEqual([expect.stringMatching(/another code page.*UTF-8/)]);
  });
});

test('IGES without line ends, whose records have 80 bytes of UTF-8', async () => {
  const text = SAMPLES['block.igs']('QQQQQ').replace('QQQQQ', '表ä');
  expect((await loadModel(Buffer.from(ends('')(text)))).groups[0].name).toBe('表ä');
});

test.each([
  ['cage.obj', (text) => `v 1,250 0 0\n${text}`, 'bad-number', /line 1: "1,250" could have a decimal comma or/],
  ['cage.obj', (text) => `v 0 0 1.#INF\n${text}`, 'bad-number', /line 1: "1.#INF" is not a finite/],
  ['cage.obj', (text) => gzipSync(text), 'unsupported', /compressed; unpack/],
  ['cage.obj', (text) => `{\\rtf1\\ansi ${text}}`, 'unsupported', /rich text/],
  ['cage.obj', () => 'version https://git-lfs.github.com/spec/v1\n', 'unsupported', /Git LFS pointer/],
  ['block.step', () => '\n<!DOCTYPE html>\n<html>', 'unsupported', /a web page/],
  ['survey.csv', () => Buffer.from('504b030414000600', 'hex'), 'unsupported', /office document/],
  ['survey.csv', decimalCommas, 'syntax', /line 2: .*numbers with commas/],
  ['block.step', decimalCommas, 'unsupported', /decimal commas/],
  ['block.igs', (text) => text.replace(',1,2,2HMM', ',1,0,2,2HMM'), 'syntax', /decimal commas/],
  ['block.igs', (text) => text.replace(/ +/g, ' '), 'syntax', /line \d+: .*needs its columns/],
  ['waves.json', (text) => text.replace('\n', '\n// mine\n'), 'syntax', /line 2: .*comments/],
  ['waves.json', (text) => text.replace('"waves"', '"waves",'), 'syntax', /line 6: .*comma must not follow/],
  ['waves.json', (text) => text.replace('"version"', '“version”'), 'syntax', /line 3: .*straight double quotes/],
  ['waves.json', (text) => text.replace('1.5', 'NaN'), 'syntax', /line \d+: .*must be finite/],
])('%s, case %#: the refusal names the cause', async (name, save, code, message) => {
  await expect(loadModel(save(SAMPLES[name]()), { name })).rejects.toEqual(failure(code, message));
});
