import { createHash } from 'node:crypto';
import { type Chunk, container, i32, leaf, u16, u32, utf16 } from './chunks.ts';
import { type ClassSpec, SUPERCLASS } from './classes.ts';
import { type Draft, references } from './draft.ts';
import { addBlock } from './parameter-block.ts';
import type { SceneSpec, ScriptedSpec, TypedValue } from './spec.ts';
import { type Shading, toParameter, typedValue } from './values.ts';

/** The event of each callback. */
const FILE_POST_OPEN = 0x0a;

interface Clause {
  name: string;
  parameters: [name: string, value: TypedValue][];
}

/** Adds the attributes, and returns the chunk that ties them to their owner. */
export function attachAttributes(
  draft: Draft,
  owner: number,
  specs: ScriptedSpec[] = [],
  shading: Shading,
  builtIn: number[] = [],
): Chunk[] {
  if (specs.length + builtIn.length === 0) return [];
  const attributes = specs.map((spec) => {
    const index = draft.reserve();
    const { type, blocks } = addScriptedBlocks(draft, index, spec, SUPERCLASS.attribute, shading);
    const name = container(0x0110, [leaf(0x0010, utf16(spec.name))]);
    return draft.put(index, type, [...references(blocks), name]);
  });
  attributes.push(...builtIn);
  const holder = draft.add('CustAttribContainer', [
    ...references(attributes),
    leaf(0x1030, i32(owner)),
    leaf(0x1040, u32(attributes.length)),
  ]);
  return [container(0x21b0, [leaf(0x1020, i32(holder))])];
}

/** Declares a scripted class, and adds the parameter blocks of its instance at `index`. */
export function addScriptedBlocks(
  draft: Draft,
  index: number,
  spec: ScriptedSpec,
  superclass: number,
  shading: Shading,
): { type: ClassSpec; blocks: number[] } {
  const clauses = [spec.values ?? []].flat().map((values, position): Clause => ({
    name: position === 0 ? 'main' : `main${position + 1}`,
    parameters: Object.entries(values).map(([name, value]) => [name, typedValue(value)]),
  }));
  const id = spec.id ?? derivedId(spec.name + clauseText(clauses));
  const type: ClassSpec = { name: spec.name, id, superclass, plugin: 'scripted' };
  const key = `${superclass}:${id.join(':')}`;
  const names = spec.names ?? 'config';
  if (names === 'config') draft.parameterNames.set(key, configEntry(draft, type, clauses));
  if (names !== 'none' && superclass === SUPERCLASS.attribute) {
    draft.sources.set(key, sourceEntry(draft, type, spec.source ?? sourceText(type, clauses)));
  }
  const blocks = clauses.map(({ parameters }, blockId) => {
    const stored = parameters.map(([, value], at) => toParameter(draft, at, value, shading));
    return addBlock(draft, { index, class: type }, stored, blockId);
  });
  return { type, blocks };
}

/** MAXScript's part of Config: the persistent globals and callbacks, then the parameter names of each class. */
export function scriptConfig(draft: Draft, { globals = {}, callbacks = [] }: SceneSpec): Chunk {
  const pairs = Object.entries(globals).flatMap(([name, text]) => [
    leaf(draft.wide ? 0x001a : 0x0006, countedText(draft, name)),
    leaf(draft.wide ? 0x0019 : 0x0005, countedText(draft, text)),
  ]);
  const scripts = callbacks.map(({ id, script }) => {
    const texts = [id, script].flatMap((text) =>
      draft.wide ? [countedText(draft, text)] : [u32(text.length), Buffer.from(text, 'latin1')],
    );
    return leaf(draft.wide ? 0x0071 : 0x0070, u32(FILE_POST_OPEN), u16(1), ...texts);
  });
  return container(0x2180, [
    container(0x0030, pairs),
    ...scripts,
    ...draft.parameterNames.values(),
  ]);
}

function derivedId(signature: string): [number, number] {
  const hash = createHash('sha256').update(signature).digest();
  return [hash.readUInt32LE(0) >>> 1, hash.readUInt32LE(4) >>> 1];
}

function sourceText({ name, id }: ClassSpec, clauses: Clause[]): string {
  const identifier = /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
  const attribId = id.map((part) => `0x${part.toString(16)}`).join(', ');
  return `attributes ${identifier} attribID:#(${attribId})\n(\n${clauseText(clauses)})\n`;
}

function clauseText(clauses: Clause[]): string {
  const line = ([name, { type }]: Clause['parameters'][number]) =>
    `\t\t${name} type:#${type}${type.endsWith('Tab') ? ' tabSizeVariable:true' : ''}\n`;
  return clauses
    .map(
      ({ name, parameters }) => `\tparameters ${name}\n\t(\n${parameters.map(line).join('')}\t)\n`,
    )
    .join('');
}

function sourceEntry(draft: Draft, { id }: ClassSpec, source: string): Chunk {
  const text = leaf(draft.wide ? 0x00a1 : 0x00a0, u32(...id), countedText(draft, source));
  return container(0x0080, [text, leaf(0x0000)]);
}

function configEntry(draft: Draft, type: ClassSpec, clauses: Clause[]): Chunk {
  const array = (items: Chunk[]) => container(0x0007, [leaf(0x0060, u32(items.length)), ...items]);
  const integer = (value: number) => leaf(0x0003, i32(value));
  const word = (text: string) => leaf(draft.wide ? 0x001a : 0x0006, countedText(draft, text));
  const blocks = clauses.map(({ name, parameters }, blockId) =>
    array([
      word(name),
      integer(blockId),
      integer(blockId),
      array([]),
      ...parameters.map(([parameter, value]) =>
        array([word(parameter), array([word('type'), word(value.type)])]),
      ),
    ]),
  );
  return container(0x0040, [leaf(0x0050, u32(type.superclass, ...type.id)), array(blocks)]);
}

/** The count is of characters, and includes the closing NUL. */
function countedText(draft: Draft, text: string): Buffer {
  return Buffer.concat([u32(text.length + 1), draft.text(text)]);
}
