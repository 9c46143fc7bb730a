import { type Chunk, container, leaf, utf16 } from './chunks.ts';
import type { ClassRef } from './classes.ts';
import { type Draft, NONE, empty, references } from './draft.ts';
import { addMap } from './materials.ts';
import { addBlock, bitmapChunks, bitmapSettings, textParameter } from './parameter-block.ts';
import type { RenderSpec } from './spec.ts';

export function rendererOf({ renderer, vray }: RenderSpec): ClassRef {
  return renderer ?? (vray ? 'V-Ray' : 'Default Scanline Renderer');
}

/** Slot 0 is the production renderer, slot 5 the environment map. */
export function addEnvironment(draft: Draft, spec: RenderSpec): number {
  const { environment, renderOutput, renderElementOutputs, ocio } = spec;
  const production = addRenderer(draft, spec);
  const map = environment === undefined ? NONE : addMap(draft, environment);
  const elements = renderElementOutputs ? addRenderElements(draft, renderElementOutputs) : NONE;
  const chunks = references([production, ...empty(4), map, elements, ...empty(9)]);
  if (renderOutput !== undefined) {
    chunks.push(nested([0x0110, 0x2000, 0x0400], bitmapChunks(draft, renderOutput)));
  }
  if (ocio !== undefined) chunks.push(container(0x7000, [leaf(0x7012, utf16(ocio))]));
  return draft.add('RenderEnvironment', chunks);
}

export function addBatchRenders(draft: Draft, outputs: string[]): number {
  const views = outputs.map((path) => nested([0x0011, 0x0200], bitmapChunks(draft, path)));
  return draft.add('Batch Render Manager', views);
}

export function videoPostChunks({
  inputs = [],
  outputs = [],
}: NonNullable<RenderSpec['videoPost']>): Chunk[] {
  const event = (id: number) => (path: string) =>
    nested([0x0020, id], [bitmapSettings(), leaf(0x1230, utf16(path))]);
  return [container(0x0060, [...inputs.map(event(0x1122)), ...outputs.map(event(0x1123))])];
}

function addRenderer(draft: Draft, spec: RenderSpec): number {
  const owner = { index: draft.reserve(), class: rendererOf(spec) };
  const { vray } = spec;
  const file = (id: number, path?: string) => textParameter(id, 'filename', path ?? null);
  const blocks = vray && [
    addBlock(draft, owner, [file(79, vray.loadedMap), file(129, vray.savedMap)], 5),
    addBlock(draft, owner, [file(230, vray.log)], 11),
  ];
  return draft.put(owner.index, owner.class, references(blocks ?? []));
}

function addRenderElements(draft: Draft, outputs: string[]): number {
  const elements = outputs.map((bitmap) => {
    const owner = { index: draft.reserve(), class: 'Diffuse' as const };
    const block = addBlock(draft, owner, [{ id: 3, type: 'bitmap', value: { bitmap } }]);
    return draft.put(owner.index, owner.class, references([block]));
  });
  return draft.add('Render Element Manager', references(elements));
}

function nested([outermost = 0, ...rest]: number[], chunks: Chunk[]): Chunk {
  return container(outermost, rest.length > 0 ? [nested(rest, chunks)] : chunks);
}
