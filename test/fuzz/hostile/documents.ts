import { gzipSync } from 'node:zlib';
import { crate, usdz } from '../../formats/documents/samples.ts';
import { checkDocument } from '../targets/documents.ts';
import { hostile, MiB, slow, times } from './case.ts';

/** `name` ends in the file's extension. */
const document = (name: string, expected: string, make: () => string | Buffer) =>
  hostile(`document-${name}`, expected, () => ({ [name]: make() }), checkDocument);
const lines = (count: number, line: (index: number) => string) => times(count, line).join('\n');
/** Just short enough to be parsed. */
const longLines = (start: string, filling: string, end = '') =>
  lines(30, () => start + filling.repeat(60_000 / filling.length) + end);
const mtlx = (body: string) => `<materialx>${body}</materialx>`;
const TOO_LONG = 'DOCUMENT_BAD_PATH';

export const hostileDocuments = [
  slow(document('paths.mtl', 'LIMIT_EXCEEDED', () => lines(100_001, (n) => `map_d ${n}`))),
  slow(document('names.txt', 'LIMIT_EXCEEDED', () => lines(100_001, (n) => `${n}.png`))),
  slow(document('dots.txt', 'ok', () => 'a.png '.repeat(50_000))),
  document('one-line.obj', 'ok', () => `#${'a'.repeat(8 * MiB)}`),
  document('continued.obj', 'ok', () => `mtllib${' \\\n'.repeat(MiB)}`),
  document('blanks.obj', TOO_LONG, () => longLines('mtllib a', ' ', 'b')),
  document('quotes.obj', TOO_LONG, () => longLines('mtllib ', 'a"')),
  document('blanks.mtl', TOO_LONG, () => longLines('map_d a.png', ' ', 'b')),
  document('digits.mtl', TOO_LONG, () => longLines('map_d -s ', '1', 'x')),
  document('blanks.ifl', 'ok', () => longLines('a', ' ', '1x')),

  document('nesting.mtlx', 'DOCUMENT_TOO_LARGE', () => mtlx('<a>'.repeat(1e5))),
  document('size.mtlx', 'DOCUMENT_TOO_LARGE', () => mtlx(' '.repeat(17 * MiB))),
  slow(document('elements.mtlx', 'DOCUMENT_TOO_LARGE', () => mtlx('<a/>'.repeat(6e5)))),
  document('attributes.mtlx', 'ok', () => mtlx(`<a ${lines(80_000, (n) => `b${n}=""`)}/>`)),
  document('ampersands.mtlx', 'DOCUMENT_SYNTAX', () => mtlx(`<a b="${'& '.repeat(MiB)}"/>`)),
  document('entities.mtlx', 'ok', () => `<!DOCTYPE a [<!ENTITY b "&b;&b;">]>${mtlx('&b;')}`),
  document('tokens.mtlx', TOO_LONG, () => {
    const input = `<input type="filename" value="${'[t]'.repeat(300)}"/>`;
    return mtlx(`<token name="t" value="${'a'.repeat(2000)}"/>${input.repeat(1000)}`);
  }),

  document('nesting.gltf', 'DOCUMENT_TOO_LARGE', () => `{"a":${'['.repeat(MiB)}`),
  document('escapes.gltf', 'ok', () => `{"a":"${'\\"'.repeat(2 * MiB)}"}`),
  document('percents.gltf', TOO_LONG, () => `{"uri":"${'%41'.repeat(MiB)}"}`),
  document('open-string.vrscene', 'DOCUMENT_SYNTAX', () => `A a { b="${'0'.repeat(8 * MiB)}`),
  document('words.vrscene', 'ok', () => `//\n${'a'.repeat(MiB)}${' '.repeat(MiB)}`),
  document('head.vrscene', 'ok', () => `${' \n'.repeat(10_000)}a ${'b'.repeat(40_000)}`),
  document('digits.ass', 'ok', () => `#\n${'1'.repeat(4 * MiB)}x`),
  document(
    'folders.ass',
    'LIMIT_EXCEEDED',
    () => `options { asset_searchpath "${'ab;'.repeat(999)}" }`,
  ),
  document('places.ass', 'LIMIT_EXCEEDED', () => {
    const options = `options { asset_searchpath "${lines(250, (n) => `${'a'.repeat(200)}${n};`)}" }`;
    return options + lines(5000, (n) => `image { filename "${n}" }`);
  }),
  slow(document('bomb.ass.gz', 'LIMIT_EXCEEDED', () => gzipSync(Buffer.alloc(200 * MiB, '#')))),
  document('signs.usda', TOO_LONG, () => `#usda 1.0\n@@@${'@'.repeat(MiB)} @`),
  document('brackets.usda', TOO_LONG, () => `#usda 1.0\n${longLines('@', '.ab[', '@')}`),
  document('strings.usdc', 'LIMIT_EXCEEDED', () => crate(Buffer.alloc(9), 2 ** 40)),
  document('inflation.usdc', 'DOCUMENT_DAMAGED', () => crate(Buffer.alloc(9), 60 * MiB)),
  document('members.usdz', 'LIMIT_EXCEEDED', () =>
    usdz(Object.fromEntries(times(10_001, (n) => [`${n}`, Buffer.alloc(0)]))),
  ),
  slow(document('names.abc', 'LIMIT_EXCEEDED', () => `\0\0${'.png'.repeat(MiB)}`)),
  document('dots.abc', 'ok', () => `\0\0${'.ab'.repeat(MiB)}`),
];
