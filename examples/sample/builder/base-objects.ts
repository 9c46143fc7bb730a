import { type Chunk, container, countedList, i32, leaf, utf16 } from './chunks.ts';
import { type ClassRef, SUPERCLASS } from './classes.ts';
import { type Draft, NONE, references } from './draft.ts';
import { addMap, attributeChunks, mapParameters, shading } from './materials.ts';
import { addBlock, type Owner, type Parameter, textParameter } from './parameter-block.ts';
import { addScriptedBlocks } from './scripted.ts';
import type { ContainerSpec, Holdings, ModifierSpec, ObjectSpec } from './spec.ts';
import { xrefRecord } from './xrefs.ts';

const SKIN_FIRST_BONE_SLOT = 10;

export function objectClass(spec: ObjectSpec): ClassRef {
  return spec.class ?? (spec.xref ? 'XRefObject' : spec.container ? 'Container' : 'Box');
}

/** Adds what a node shows: its base object, under a stack where it has modifiers. */
export function addNodeObject(draft: Draft, spec: ObjectSpec, contents: number[]): number {
  const base = addBaseObject(draft, spec, contents);
  if (!spec.modifiers?.length) return base;
  const modifiers = spec.modifiers.map((modifier) =>
    addModifier(
      draft,
      typeof modifier === 'string' || 'id' in modifier ? { class: modifier } : modifier,
    ),
  );
  const stack = container(0x2032, [
    ...references([...modifiers, base]),
    ...modifiers.map(() => container(0x2500)),
  ]);
  return draft.objects.push(stack) - 1;
}

function addBaseObject(draft: Draft, spec: ObjectSpec, contents: number[]): number {
  const owner = { index: draft.reserve(), class: objectClass(spec) };
  const slots: number[] = [];
  const chunks: Chunk[] = [];
  if (spec.xref) {
    slots.push(NONE);
    chunks.push(xrefRecord(draft, 0x0170, spec.xref), xrefRecord(draft, 0x0180, spec.xref.proxy));
  }
  if (spec.container) {
    const idleMonitor = () => draft.add('NodeMonitor', references([NONE]));
    const block = addBlock(draft, owner, containerParameters(spec.container));
    slots.push(block, idleMonitor(), idleMonitor());
    chunks.push(leaf(0x00a1, countedList(contents)));
  }
  return putWithHoldings(draft, owner, spec, slots, chunks);
}

function addModifier(draft: Draft, spec: ModifierSpec): number {
  const index = draft.reserve();
  const scripted =
    spec.scripted && addScriptedBlocks(draft, index, spec.scripted, SUPERCLASS.modifier, shading);
  const type = scripted?.type ?? spec.class ?? (spec.bones && 'Skin');
  if (!type) throw new Error('A modifier spec needs one of class, bones and scripted.');
  const slots = scripted?.blocks ?? [];
  if (spec.bones) {
    while (slots.length < SKIN_FIRST_BONE_SLOT) slots.push(NONE);
    for (const bone of spec.bones) slots.push(draft.node(bone));
  }
  const name = container(0x39bf, [leaf(0x0100, utf16(spec.name ?? ''))]);
  return putWithHoldings(draft, { index, class: type }, spec, slots, [name]);
}

function putWithHoldings(
  draft: Draft,
  owner: Owner,
  {
    maps = [],
    files = [],
    inlineFiles = [],
    strings = [],
    attributes,
    chunks: extra = [],
  }: Holdings,
  slots: number[],
  chunks: Chunk[],
): number {
  const parameters = mapParameters(maps.map((map) => addMap(draft, map)));
  for (const file of files) {
    parameters.push({ id: parameters.length, type: 'filename', value: { file } });
  }
  for (const text of inlineFiles)
    parameters.push(textParameter(parameters.length, 'filename', text));
  for (const text of strings) parameters.push(textParameter(parameters.length, 'string', text));
  const blocks = parameters.length > 0 ? [addBlock(draft, owner, parameters, slots.length)] : [];
  return draft.put(owner.index, owner.class, [
    ...references([...slots, ...blocks]),
    ...attributeChunks(draft, owner.index, attributes),
    ...chunks,
    ...extra,
  ]);
}

function containerParameters(spec: ContainerSpec): Parameter[] {
  const definition = (path?: string | null) => ({
    file: path ? { type: 'Container', path } : null,
  });
  return [
    { id: 0, type: 'filename', value: definition(spec.definition) },
    { id: 7, type: 'filename', value: definition(spec.secondDefinition) },
    { id: 17, type: 'filename', value: (spec.alternates ?? []).map(definition) },
    { id: 18, type: 'integer', value: { bytes: i32(spec.currentAlternate ?? 0) } },
  ];
}
