import { leaf, u32, utf16 } from './chunks.ts';
import { classOf, type ClassRef } from './classes.ts';
import { Draft, NONE, empty, references } from './draft.ts';
import { addMap, addMaterial, attributeChunks, shading } from './materials.ts';
import { placeNodes, writeNode } from './nodes.ts';
import { addPadding } from './padding.ts';
import { addBatchRenders, addEnvironment } from './rendering.ts';
import { attachAttributes } from './scripted.ts';
import type { MapRef, MaterialSpec, ObjectSpec, SceneSpec } from './spec.ts';
import { xrefSceneChunks } from './xrefs.ts';

/** Turns a spec into objects and tables. `nodes` lists every object spec, nested ones too. */
export function draftScene(spec: SceneSpec): { draft: Draft; nodes: ObjectSpec[] } {
  const draft = new Draft(spec);
  const bitmaps = spec.bitmaps ?? [];
  const xrefs = (spec.xrefs ?? []).map((xref) =>
    typeof xref === 'string' ? { path: xref } : xref,
  );
  for (const path of bitmaps) draft.assets.add({ type: 'Bitmap', path });
  for (const { path } of xrefs) draft.assets.add({ type: 'XRef', path });
  for (const asset of spec.assets ?? []) draft.assets.add(asset);
  for (const plugin of spec.plugins ?? []) draft.directories.dllIndex(plugin);
  for (const type of spec.classes ?? []) draft.directories.classIndex(classOf(type));
  addPadding(draft, spec.padding ?? 0);

  const materials = bitmaps.map((path, at) => ({ name: `Material #${at + 1}`, maps: [path] }));
  if (spec.library) {
    addLibrary(draft, [...materials, ...(spec.library === true ? [] : spec.library)]);
    return { draft, nodes: [] };
  }

  const boxes = materials.map((material, at) => ({
    name: `Box${String(at + 1).padStart(3, '0')}`,
    material,
  }));
  const root = draft.reserve();
  const placed = placeNodes(draft, [...boxes, ...(spec.objects ?? [])], root);
  for (const node of placed) writeNode(draft, node);
  draft.put(root, 'RootNode', [
    ...xrefSceneChunks(draft, xrefs),
    ...attributeChunks(draft, root, spec.rootAttributes),
    ...(spec.rootUserProperties ? [leaf(0x0120, utf16(spec.rootUserProperties))] : []),
  ]);
  const nodes = placed.map((node) => node.spec);
  addSceneObject(draft, spec, root, nodes);
  return { draft, nodes };
}

/** The last object of a scene, from which the rest hang. */
function addSceneObject(draft: Draft, spec: SceneSpec, root: number, nodes: ObjectSpec[]): void {
  const environment = addEnvironment(draft, spec);
  const editor = addMaterialEditor(draft, spec);
  const assigned = nodes.flatMap((node) => node.material ?? []);
  const list = addLibrary(draft, [...new Set([...assigned, ...(spec.materialList ?? [])])]);
  const layers = draft.add('Layer Manager', references([...draft.layers.values()]));
  const slots = [editor, list, NONE, root, environment, ...empty(5), layers];
  if (spec.batchRenderOutputs) slots.push(addBatchRenders(draft, spec.batchRenderOutputs));
  const builtIn = addBuiltInAttributes(draft, spec);
  // The attributes must come before their owner, whose index is not known until they are added.
  const attributes = attachAttributes(draft, NONE, spec.attributes, shading, builtIn);
  draft.add('Scene', [...references(slots), ...attributes]);
}

function addLibrary(draft: Draft, materials: MaterialSpec[]): number {
  const slots = materials.map((material) => addMaterial(draft, material));
  return draft.add('MtlBaseLib', [...references(slots), leaf(0x4110, u32(slots.length))]);
}

function addMaterialEditor(draft: Draft, { materialEditor = [] }: SceneSpec): number {
  const slots = materialEditor.map((slot) => {
    if (typeof slot === 'string') return addMap(draft, slot);
    return 'map' in slot ? addMap(draft, slot.map) : addMaterial(draft, slot.material);
  });
  return draft.add('Material Editor', references([NONE, ...slots]));
}

/** The Slate editor and the environment keep their maps in built-in attributes of the scene. */
function addBuiltInAttributes(draft: Draft, spec: SceneSpec): number[] {
  const add = (type: ClassRef, maps?: MapRef[]) =>
    maps ? [draft.add(type, references(maps.map((map) => addMap(draft, map))))] : [];
  return [
    ...add('Slate View', spec.slateEditor),
    ...add('Environment Attribute', spec.environmentAttribute),
  ];
}
