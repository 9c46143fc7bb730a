import type { CompoundFile, CompoundStream } from './compound/types.ts';

/** A zstd save adds this to the name of each stream of chunks. */
const SUFFIX = /_Compressed$/i;
const DEFINITIONS = { name: 'ScriptedCustAttribDefs', shortened: 'Scripted_CA_Defs' };

/** A stream of chunks by its usual name, however it was saved. */
export function findChunkStream(file: CompoundFile, name: string): CompoundStream | undefined {
  const stem = name === DEFINITIONS.name ? DEFINITIONS.shortened : name;
  return file.stream(name) ?? file.stream(`${stem}_Compressed`);
}

/** The stream of the objects, which a material library names differently. */
export function findSceneStream(file: CompoundFile): CompoundStream | undefined {
  return findChunkStream(file, 'Scene') ?? findChunkStream(file, 'MatLib');
}

export function hasCompressedName(stream: CompoundStream): boolean {
  return SUFFIX.test(stream.path);
}
