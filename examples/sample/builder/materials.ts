import { type Chunk, container, leaf, u32, utf16 } from './chunks.ts';
import { classOf, type ClassRef } from './classes.ts';
import { type Draft, NONE, references, sparseReferences } from './draft.ts';
import { addBlock, type Owner, type Parameter, textParameter } from './parameter-block.ts';
import { attachAttributes } from './scripted.ts';
import type { MapRef, MapSpec, MaterialSpec, ScriptedSpec } from './spec.ts';
import type { Shading } from './values.ts';
import { xrefRecord } from './xrefs.ts';

const SET_NUM_FILE =
  'shader SetNumFile(string Filename = "", int Number = 0, output string Out = "") {}';

export const shading: Shading = { material: addMaterial, map: addMap };

export function addMaterial(draft: Draft, spec: MaterialSpec): number {
  return once(draft, spec, (index) => {
    draft.materialNames.push(spec.name);
    const usual = spec.xref ? 'XRef Material' : spec.materials ? 'Multi/Sub-Object' : 'Standard';
    const type = spec.class ?? usual;
    const maps = (spec.maps ?? []).map((map) => addMap(draft, map));
    const materials = (spec.materials ?? []).map((material) => addMaterial(draft, material));
    const mapHolder = isClass(type, 'Standard')
      ? addTexmaps(draft, maps)
      : addBlock(draft, { index, class: type }, mapParameters(maps));
    draft.put(index, type, [
      ...references([NONE, mapHolder, ...materials]),
      ...attributeChunks(draft, index, spec.attributes),
      nameChunk(spec.xref ? 0x1000 : 0x4000, spec.name),
      ...(spec.xref ? [xrefRecord(draft, 0x1001, spec.xref)] : []),
    ]);
  });
}

export function addMap(draft: Draft, ref: MapRef): number {
  const spec: MapSpec = typeof ref === 'string' ? { file: ref } : ref;
  return once(draft, spec, (index) => {
    const number = ++draft.mapCount;
    const osl = spec.setNumFile ? { source: SET_NUM_FILE, ...spec.osl } : spec.osl;
    const type = spec.class ?? (osl ? 'OSL Map' : spec.file === undefined ? 'Mix' : 'Bitmap');
    const owner = { index, class: type };
    const blocks = osl ? [addBlock(draft, owner, shaderParameters(osl))] : [];
    blocks.push(addBlock(draft, owner, fileParameters(draft, owner, spec.file), blocks.length));
    const maps = (spec.maps ?? []).map((map) => addMap(draft, map));
    draft.put(index, type, [
      ...references([...blocks, ...maps]),
      nameChunk(0x4000, spec.name ?? `Map #${number}`),
    ]);
  });
}

export function attributeChunks(draft: Draft, owner: number, specs?: ScriptedSpec[]): Chunk[] {
  return attachAttributes(draft, owner, specs, shading);
}

export function mapParameters(maps: number[]): Parameter[] {
  return maps.map((reference, id) => ({ id, type: 'textureMap', value: { reference } }));
}

function shaderParameters({ file, source }: NonNullable<MapSpec['osl']>): Parameter[] {
  return [textParameter(2, 'filename', file ?? null), textParameter(3, 'string', source ?? null)];
}

/** A Bitmap map names its file twice, as a bitmap and as a file name; other maps only once. */
function fileParameters(draft: Draft, owner: Owner, path: string | undefined): Parameter[] {
  if (path === undefined) return [];
  const file = { type: 'Bitmap', path };
  if (!isClass(owner.class, 'Bitmap')) return [{ id: 0, type: 'filename', value: { file } }];
  return [
    { id: 13, type: 'bitmap', value: { bitmap: path } },
    { id: 16, type: 'filename', value: { file: draft.assetTable === 'none' ? null : file } },
  ];
}

/** A Standard material keeps an amount and a map per channel. The first map given is the diffuse. */
function addTexmaps(draft: Draft, maps: number[]): number {
  const pairs = maps.map((map, position): [number, number] => [3 + 2 * position, map]);
  return draft.add('Texmaps', [sparseReferences(Math.max(48, 2 + 2 * maps.length), pairs)]);
}

function once(draft: Draft, spec: object, write: (index: number) => void): number {
  let index = draft.shared.get(spec);
  if (index === undefined) {
    index = draft.reserve();
    draft.shared.set(spec, index);
    write(index);
  }
  return index;
}

function nameChunk(id: number, name: string): Chunk {
  return container(id, [leaf(0x4001, utf16(name)), leaf(0x4003, u32(0))]);
}

function isClass(ref: ClassRef, known: ClassRef): boolean {
  return classOf(ref).id.join() === classOf(known).id.join();
}
