import { readParameterBlock } from '../../../maxfile/parameters/block.ts';
import { classIds } from '../../../maxfile/roles.ts';
import { NONE } from '../../../maxfile/scene/leaves.ts';
import { definitionName } from '../../../maxfile/script/source.ts';
import { sniffedText } from '../../../maxfile/text.ts';
import type { SceneContents, ScriptFact } from '../facts/contents.ts';
import type { OpenedScene } from './open-scene.ts';
import { ascending, nodesUsing } from './owners.ts';
import type { ScriptStreams } from './scripted.ts';

type Attributes = Pick<SceneContents, 'definitions' | 'attributes'>;

export const CONTROLLER_TEXT = 0x5000;
export const PARTICLE_SCRIPT_PARAMETER = 1;

export function extractScripts(
  scene: OpenedScene,
  streams: ScriptStreams,
  attributes: Attributes,
): ScriptFact[] {
  const globals = (streams.config?.globals ?? []).map((global): ScriptFact => ({
    kind: 'GLOBAL',
    ...global,
    objects: [],
  }));
  const callbacks = (streams.config?.callbacks ?? []).flatMap((callback): ScriptFact[] => {
    if (callback) return [{ kind: 'CALLBACK', ...callback, objects: [] }];
    scene.problems.add('BAD_CHUNK', 'A callback in the stream Config could not be read.');
    return [];
  });
  return merged([
    ...definitionScripts(streams, attributes),
    ...controllerScripts(scene),
    ...particleScripts(scene),
    ...globals,
    ...callbacks,
  ]);
}

/** All that the scene keeps, also those that nothing uses: unwanted code hides there. */
function definitionScripts({ sources }: ScriptStreams, { definitions, attributes }: Attributes) {
  const users = new Map<string | undefined, number[][]>();
  for (const { definition, objects } of attributes) {
    const id = definitions[definition]?.classId;
    if (!users.get(id)?.push(objects)) users.set(id, [objects]);
  }
  return [...sources].map(([id, text]): ScriptFact => ({
    kind: 'ATTRIBUTE_DEFINITION',
    name: definitionName(text),
    text,
    objects: users.get(id)?.flat() ?? [],
  }));
}

/** Known by their shape, since only the float script and expression controllers have been seen. */
function controllerScripts({ items, codePage }: OpenedScene): ScriptFact[] {
  const { leaves } = items;
  const holders = items
    .withRole('controller')
    .filter((key) => items.leaf(key, CONTROLLER_TEXT) !== NONE);
  return holders.flatMap((key) => {
    const leaf = items.leaf(key, CONTROLLER_TEXT);
    const entry = items.classOf(key);
    if (!entry) return [];
    const text = sniffedText(leaves.bytes, leaves.start(leaf), leaves.end(leaf), codePage);
    // Other controllers keep numbers under this id.
    if (2 * Buffer.byteLength(text) + 2 < leaves.size(leaf) || /[^\P{Cc}\s]/u.test(text)) return [];
    const kind = entry.id.endsWith(',0x00000000') ? 'EXPRESSION' : 'CONTROLLER';
    return { kind, name: entry.name, text, objects: nodesUsing(items, key) };
  });
}

function particleScripts({ items, codePage }: OpenedScene): ScriptFact[] {
  return items
    .withClass((entry) => entry.id === classIds.particleScript)
    .flatMap((key) => {
      const block = items.reference(key, 0);
      if (items.role(block) !== 'block') return [];
      const { parameters } = readParameterBlock(items, block, codePage);
      const text = parameters.find(({ id }) => id === PARTICLE_SCRIPT_PARAMETER)?.values[0];
      if (typeof text !== 'string') return [];
      const name = items.classOf(key)?.name ?? null;
      return { kind: 'PARTICLE_SCRIPT', name, text, objects: nodesUsing(items, key) };
    });
}

function merged(scripts: ScriptFact[]): ScriptFact[] {
  const groups = new Map<string, { script: ScriptFact; objects: Set<number> }>();
  for (const script of scripts) {
    if (!script.text.trim()) continue;
    const identity = `${script.kind}\0${script.name}\0${script.text}`;
    const group = groups.get(identity) ?? { script, objects: new Set() };
    groups.set(identity, group);
    for (const node of script.objects) group.objects.add(node);
  }
  return [...groups.values()].map(({ script, objects }) => ({
    ...script,
    objects: ascending(objects),
  }));
}
