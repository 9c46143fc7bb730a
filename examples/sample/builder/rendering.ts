import { type Chunk, container, leaf, u32, utf16 } from './chunks.ts';
import type { ClassRef } from './classes.ts';
import { type Draft, NONE, empty, references } from './draft.ts';
import { addMap } from './materials.ts';
import { addBlock, bitmapChunks, bitmapSettings, textParameter } from './parameter-block.ts';
import type { RenderSpec } from './spec.ts';

export function rendererOf({ renderer, vray }: RenderSpec): ClassRef {
  return renderer ?? (vray ? 'V-Ray' : 'Default Scanline Renderer');
}

/** Slot 0 is the production renderer, 3 the render elements, 5 the environment map. */
export function addEnvironment(draft: Draft, spec: RenderSpec): number {
  const { environment, renderOutput, renderElementOutputs, ocio } = spec;
  const production = addRenderer(draft, spec);
  const map = environment === undefined ? NONE : addMap(draft, environment);
  const elements = renderElementOutputs ? addRenderElements(draft, renderElementOutputs) : NONE;
  const chunks = references([production, NONE, NONE, elements, NONE, map, ...empty(10)]);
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

/** Each event is a header that begins with its kind, then its image. */
export function videoPostChunks(draft: Draft, spec: NonNullable<RenderSpec['videoPost']>): Chunk[] {
  const { inputs = [], outputs = [], inTable } = spec;
  const event = (kind: number) => (path: string) => {
    const asset = inTable ? draft.hold(0x1260, { type: 'VideoPost', path }) : null;
    const image = [bitmapSettings(), asset ?? leaf(0x1230, utf16(path))];
    return [leaf(0x0010, u32(kind), Buffer.alloc(20)), nested([0x0020, 0x1122], image)];
  };
  return [container(0x0060, [...inputs.flatMap(event(4)), ...outputs.flatMap(event(3))])];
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
