import { formats } from '../../formats/registry.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { ResolvesTo } from '../../graph/model/references.ts';
import { related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';

/** Besides the formats that are read: video, sound, caches, lights and colour tables. */
const OTHER_KINDS =
  `avi mov mp4 mpg wav mp3 aif aiff gif webp jfif cin dpx rla rpf rgb rstexbin rat vdb aur prt
  bif tyc mc mcx pc2 bip fig xaf ies cube lut vrmap vrlmap vrscan sbsar`.split(/\s+/);

/** Formats that are searched for names, and are other programs' own work, not a scene's input. */
const NOT_INPUTS = new Set('gz h inc ma mb blend c4d lwo lws skp hlsl glsl shader'.split(' '));

/** The kinds of files that scenes use: the usual ones, and any that a scene in the index does use. */
export async function sceneKinds(store: GraphStore): Promise<Where<FileRow>> {
  const read = formats
    .filter(({ kind }) => kind !== 'script')
    .flatMap(({ extensions }) => extensions);
  const used = await store.group(File, {
    by: ['extension'],
    where: { has: related(ResolvesTo, 'toId') },
  });
  const extensions = [
    ...read.filter((each) => !NOT_INPUTS.has(each)),
    ...OTHER_KINDS,
    ...used.flatMap(({ key }) => key.extension || []),
  ];
  return { extension: { in: [...new Set(extensions)] } };
}
