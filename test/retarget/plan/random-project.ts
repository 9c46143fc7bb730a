import { mkdirSync, symlinkSync } from 'node:fs';
import { posix } from 'node:path';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { writeFiles, type Files } from '../../support/temp.ts';

export interface Dice {
  below(count: number): number;
  pick<T>(items: readonly T[]): T;
  chance(share: number): boolean;
}

export function dice(seed: number): Dice {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count: number) => Math.floor(next() * count);
  return { below, pick: (items) => items[below(items.length)]!, chance: (share) => next() < share };
}

export const FOLDERS = ['tex', 'tex/sub', 'lib/chair', 'lib/table', 'shots', 'shots/maps', 'props'];
export const NAMES = ['a.png', 'b.png', 'd.jpg'];
export const PREFIXES = [
  'P:\\',
  'Q:\\',
  '\\\\nas\\art\\',
  '${TEX}',
  'D:\\old',
  'P:\\tex',
  'P:\\lib\\chair',
  'P:\\lib\\table',
  'P:\\shots\\maps',
];

/** Few names in many folders, so that paths often could mean several files. */
export function randomProject(folder: string, { below, pick, chance }: Dice) {
  const files: Files = {};
  const textures: string[] = [];
  for (let count = 3 + below(5); count > 0; count--) {
    const path = `${pick(FOLDERS)}/${pick(NAMES)}`;
    files[path] = chance(0.2) ? 'a copy' : `texture ${path}`;
    textures.push(path);
  }
  const links: [path: string, target: string][] = [];
  for (let count = below(3); count > 0; count--) {
    const at = pick(FOLDERS);
    if (files[`${at}/t.1001.exr`]) continue;
    files[`${at}/t.1001.exr`] = `tile 1 ${at}`;
    if (chance(0.3)) links.push([`${at}/t.1002.exr`, 't.1001.exr']);
    else files[`${at}/t.1002.exr`] = `tile 2 ${at}`;
    textures.push(`${at}/t.<UDIM>.exr`);
  }
  const plain = textures.filter((path) => !path.includes('<'));
  if (chance(0.25)) {
    links.push(['tex/link.png', posix.relative('/tex', `/${pick(plain)}`)]);
    textures.push('tex/link.png');
  }
  if (chance(0.25)) files[pick(plain).replace(/\.\w+$/, '.tx')] = 'converted';
  const hasProject = chance(0.3);
  if (hasProject) files['job.mxp'] = '[BitmapDirs]\nDir1=.\\tex\n';

  const spell = (path: string, from: string, slash = '\\') => {
    const inner = (prefix: string) => (path.startsWith(prefix) ? path.slice(prefix.length) : null);
    const ways = [
      `P:/${path}`,
      `P:/${path}`,
      `//nas/art/${path}`,
      posix.relative(`/${posix.dirname(from)}`, `/${path}`),
      posix.relative(`/${posix.dirname(from)}`, `/${path}`),
      inner('lib/') && `Q:/${inner('lib/')}`,
      inner('tex/') && `\${TEX}/${inner('tex/')}`,
      hasProject && path,
      chance(0.3) && posix.basename(path),
      chance(0.3) && `D:/old/${path}`,
      chance(0.2) && `P:/gone/${posix.basename(path)}`,
    ].filter(Boolean) as string[];
    return pick(ways).replaceAll('/', slash);
  };
  const some = (from: string, among: string[], slash?: string) =>
    Array.from({ length: 1 + below(3) }, () => spell(pick(among), from, slash));

  const holders: string[] = [];
  if (chance(0.4)) {
    const path = `${pick(FOLDERS)}/fire.ifl`;
    files[path] = [`; is ${path}`, ...some(path, plain)].join('\r\n');
    holders.push(path);
  }
  if (chance(0.4)) {
    const path = `${pick(FOLDERS)}/look.mtlx`;
    const inputs = some(path, textures, '/').map(
      (value, at) =>
        `<image name="i${at}"><input name="file" type="filename" value="${value.replace('<UDIM>', '&lt;UDIM&gt;')}"/></image>`,
    );
    files[path] =
      `<?xml version="1.0"?>\n<materialx version="1.38" doc="is ${path}">\n${inputs.join('\n')}\n</materialx>\n`;
    holders.push(path);
    if (chance(0.4)) {
      files['props/stage.usda'] =
        `#usda 1.0\n# is props/stage\ndef "a" (\n references = @${spell(path, 'props/stage.usda', '/')}@\n) {}\n`;
      holders.push('props/stage.usda');
    }
  }
  const assets = [...textures, ...holders];
  const scenes = ['props/chair.max', 'lib/table/table.max', 'shots/a.max'].slice(below(3));
  scenes.forEach((path, at) => {
    const xrefs = scenes
      .slice(0, at)
      .filter(() => chance(0.6))
      .map((other) => spell(other, path));
    const outputs = chance(0.2)
      ? [
          { type: 'RenderOutput', path: 'P:\\beauty\\r.exr' },
          { type: 'RenderOutput', path: 'P:\\line\\r.exr' },
        ]
      : [];
    files[path] = buildScene({
      bitmaps: some(path, assets),
      xrefs,
      assets: outputs,
      objects: [{ name: `is ${path}` }],
      summary: false,
    });
  });

  writeFiles(folder, files);
  mkdirSync(`${folder}/tex`, { recursive: true });
  if (process.platform !== 'win32')
    for (const [path, target] of links) symlinkSync(target, `${folder}/${path}`);
  const mappings = [
    `P:\\=${folder}`,
    `\\\\nas\\art=${folder}`,
    `Q:\\=${folder}/lib`,
    `\${TEX}=${folder}/tex`,
  ];
  return {
    textures,
    holders: [...holders, ...scenes],
    scenes,
    mappings: mappings.map((each) => parseMapping(each)),
  };
}
