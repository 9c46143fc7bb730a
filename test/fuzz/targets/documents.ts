import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import type { DocumentFormat } from '../../../src/formats/document.ts';
import { otherFormat } from '../../../src/formats/other/index.ts';
import { formatOf } from '../../../src/formats/registry.ts';
import { FormatError } from '../../../src/maxfile/problem.ts';
import { CRATE, fbx, glb, SAMPLES, usdz } from '../../formats/documents/samples.ts';
import { verdict } from '../harness/oracle.ts';
import type { Target } from '../harness/target.ts';
import { mutateBytes } from '../mutate/bytes.ts';
import { mutateText, saved } from '../mutate/text.ts';
import { write, type Files } from './reading.ts';

const WORDS = [
  ...['@', '@@@', '"""', '`"${A}"`', '\\"', ' \\\n', '//', '#include ', ' -s 1 ', '.png', '[a]'],
  ...['<![CDATA[', ']]>', '<!--', '&#x0;', '&amp;', '%00', '\\u0000', '\\ud800', ' fileprefix="p"'],
];

const BINARIES: [string, Buffer][] = [
  ['usdc', CRATE],
  ['usdz', usdz({ 'a.usdc': CRATE, 'b.usda': Buffer.from('#usda 1.0\n@a.png@') })],
  ['glb', glb(SAMPLES.gltf!('a.bin', 'b.png'))],
  ['fbx', fbx(7400, Buffer.alloc(8), 'a.png')],
  ['fbx', fbx(7500, Buffer.alloc(8), 'a.png')],
  ['ass.gz', gzipSync(SAMPLES.ass!('a.ass', 'b.png'))],
  ['3ds', Buffer.from('MM\0\0wood.png\0')],
  ['dat', Buffer.from('\0\0C:\\maps\\wood.png\0\0', 'utf16le')],
];

function opened(files: Files, folder: string) {
  write(files, folder);
  const [name] = Object.keys(files);
  const format = (formatOf(name) ?? otherFormat) as DocumentFormat;
  return { format, file: { name, path: `${folder}/${name}`, codePage: null } };
}

/** Reads the first of the files. What it gives must fit a store. */
export async function checkDocument(files: Files, folder: string): Promise<string> {
  const { format, file } = opened(files, folder);
  const { coverage, paths, names, problems } = await format.read(file);
  for (const text of [...names, ...paths.flatMap((path) => [path.storedPath, ...path.places])]) {
    assert.match(text, /^[^\p{Cc}\p{Cs}]{1,1024}$/u);
  }
  assert.ok(coverage !== 'UNREAD' || problems.length > 0);
  return verdict(problems);
}

async function checkRewriting(files: Files, folder: string): Promise<string> {
  const outcome = await checkDocument(files, folder);
  const { format, file } = opened(files, folder);
  try {
    await format.rewrite!(file, new Map([['b.png', 'new maps/c.png']]));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    verdict([error]);
  }
  return outcome;
}

export const documentTargets: Target<Files>[] = [
  ...Object.entries(SAMPLES).map(([extension, sample]): Target<Files> => ({
    name: `documents/${extension}`,
    quickRuns: 40,
    make: (random) => ({
      [`a.${extension}`]: saved(random, mutateText(random, sample('a.mtl', 'b.png'), WORDS)),
    }),
    check: checkRewriting,
  })),
  {
    name: 'documents/searched',
    quickRuns: 60,
    make(random) {
      const text = random.pick(Object.values(SAMPLES))('a.mtl', 'b.png');
      const extension = random.pick(['txt', 'dae', 'ocio', 'fbx']);
      return { [`a.${extension}`]: saved(random, mutateText(random, text, WORDS)) };
    },
    check: checkDocument,
  },
  {
    name: 'documents/binary',
    quickRuns: 200,
    make(random) {
      const [extension, bytes] = random.pick(BINARIES);
      return { [`a.${extension}`]: mutateBytes(random, bytes) };
    },
    check: checkDocument,
  },
];
