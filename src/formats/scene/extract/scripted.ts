import { type ClassEntry, SCRIPTED_DLL } from '../../../maxfile/class-table.ts';
import { readParameterBlock } from '../../../maxfile/parameters/block.ts';
import type { Parameter } from '../../../maxfile/parameters/types.ts';
import { type ScriptConfig, decodeScriptConfig } from '../../../maxfile/script/config.ts';
import { decodeDefinitionSources } from '../../../maxfile/script/definitions.ts';
import { declaredParameters } from '../../../maxfile/script/source.ts';
import type { OpenedScene } from './open-scene.ts';
import { DEFINITIONS_STREAM, decodeSideStream } from './side-streams.ts';

/** What the streams beside `Scene` say about scripts. */
export interface ScriptStreams {
  config: ScriptConfig | undefined;
  /** By class id. */
  sources: Map<string, string>;
}

/** An instance of a scripted class, with its parameters as stored. */
export interface ScriptedItem {
  key: number;
  entry: ClassEntry;
  parameters: Parameter[];
}

type Names = Map<number, (string | null)[]>;

export function readScriptStreams(scene: OpenedScene): ScriptStreams {
  const { codePage } = scene;
  const sources = decodeSideStream(scene, DEFINITIONS_STREAM, (bytes) =>
    decodeDefinitionSources(bytes, codePage),
  );
  const config = decodeSideStream(scene, 'Config', (bytes) => decodeScriptConfig(bytes, codePage));
  return { config, sources: sources ?? new Map() };
}

export function readScriptedItems(scene: OpenedScene, streams: ScriptStreams): ScriptedItem[] {
  const { items, codePage } = scene;
  const namesByClass = new Map<ClassEntry, Names>();
  return items
    .withClass((entry) => entry.dll === SCRIPTED_DLL)
    .flatMap((key) => {
      const entry = items.classOf(key);
      if (!entry) return [];
      const names = namesByClass.get(entry) ?? parameterNames(scene, streams, entry);
      namesByClass.set(entry, names);
      const blocks = [...items.references(key).values()]
        .filter((part) => items.role(part) === 'block')
        .map((part) => readParameterBlock(items, part, codePage));
      const parameters = blocks.flatMap((block, position) => {
        const blockNames = names.get(block.id ?? position);
        for (const stored of block.parameters) stored.name = blockNames?.[stored.id] ?? null;
        return block.parameters;
      });
      return { key, entry, parameters };
    });
}

function parameterNames(scene: OpenedScene, streams: ScriptStreams, entry: ClassEntry): Names {
  const listed = scene.problems.attempt('The stream Config', () =>
    streams.config?.parameterNames(entry.id, entry.superclass),
  );
  return listed ?? new Map(declaredParameters(streams.sources.get(entry.id) ?? '').entries());
}
