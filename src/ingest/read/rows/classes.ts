import { LRUCache } from 'lru-cache';
import type {
  ClassFact,
  PluginFact,
  SceneContents,
} from '../../../formats/scene/facts/contents.ts';
import { textKey, wordKey } from '../../../graph/model/contents/keys.ts';
import {
  NeedsPlugin,
  Plugin,
  PluginDescription,
  pluginId,
  SceneClass,
  UsesClass,
  type UsesClassRow,
} from '../../../graph/model/contents/plugins.ts';
import type { RowOf } from '../../../graph/query/kind.ts';
import { digest } from '../../../text/digest.ts';
import { idsIn, type Draft, type Ids } from './draft.ts';

// Scenes draw on much the same few hundred classes and plug-ins, whose digests are worth keeping.
const REMEMBERED = { maxSize: 2 ** 20, sizeCalculation: (_: unknown, key: string) => key.length };
const classRowIds = new LRUCache<string, string>({
  ...REMEMBERED,
  memoMethod: (text) => `c${digest(text)}`,
});
const descriptions = new LRUCache<string, RowOf<typeof PluginDescription>>(REMEMBERED);

function descriptionRow(fileName: string, text: string) {
  const key = `${fileName}\0${text}`;
  let row = descriptions.get(key);
  if (!row) {
    const id = pluginId(fileName);
    const searchKey = `${wordKey(fileName)} ${wordKey(text)}`;
    descriptions.set(
      key,
      (row = { id: `n${digest(`${id}${text}`)}`, pluginId: id, text, searchKey }),
    );
  }
  return row;
}

export function addPlugins(draft: Draft): void {
  const { plugins, classes } = draft.contents;
  const needed = new Map<string, { plugin: PluginFact; names: Set<string> }>();
  const namesByPosition = plugins.map((plugin) => {
    if (!plugin.used) return null;
    const fileName = textKey(plugin.fileName);
    const entry = needed.get(fileName) ?? { plugin, names: new Set<string>() };
    needed.set(fileName, entry);
    return entry.names;
  });
  for (const { plugin, name, instances } of classes) {
    if (plugin !== null && instances > 0) namesByPosition[plugin]?.add(name);
  }

  for (const [fileName, { plugin, names }] of needed) {
    const id = pluginId(fileName);
    draft.add(Plugin, { id, fileName });
    draft.add(PluginDescription, descriptionRow(fileName, plugin.description));
    draft.add(NeedsPlugin, { fromId: draft.sceneId, toId: id, classNames: [...names] });
  }
}

/** Gives the ids by position in the scene's classes. */
export function addClasses(draft: Draft): Ids {
  const { classes, plugins, renderer } = draft.contents;
  const named = namedClasses(draft.contents);
  const ids = new Map<number, string>();
  const uses = new Map<string, UsesClassRow>();

  classes.forEach((entry, position) => {
    if (!named.has(position) && !isChosenByUsers(entry)) return;
    const { classId, superclass, category, name, scripted } = entry;
    const plugin = entry.plugin === null ? undefined : plugins[entry.plugin];
    const provider = plugin ? pluginId(textKey(plugin.fileName)) : null;
    const identity = `${classId},${superclass}`;
    const id = classRowIds.memo(`${identity} ${provider} ${scripted} ${name}`);
    ids.set(position, id);

    const use = uses.get(id) ?? {
      fromId: draft.sceneId,
      toId: id,
      instances: 0,
      isRenderer: false,
    };
    use.instances += entry.instances;
    use.isRenderer ||= position === renderer;
    if (uses.has(id)) return;
    uses.set(id, use);
    draft.add(UsesClass, use);
    draft.add(SceneClass, {
      id,
      identity,
      classId,
      superclass,
      category,
      name,
      nameKey: textKey(name),
      scripted,
      pluginId: provider,
    });
  });
  return idsIn(ids);
}

/** Those that other rows name. */
function namedClasses({ objects, materials }: SceneContents): Set<number | null> {
  const named = new Set<number | null>(materials.map((material) => material.class));
  for (const object of objects) {
    named.add(object.class);
    for (const modifier of object.modifiers) named.add(modifier.class);
  }
  return named;
}

/**
 * Most of a scene's classes are plumbing that every scene has. A plug-in's are still listed by
 * name with the plug-in, and scripted attributes are definitions.
 */
function isChosenByUsers({ instances, category, plugin, scripted }: ClassFact): boolean {
  if (instances === 0 || category === 'ATTRIBUTE' || category === 'LAYER') return false;
  if (category === 'CONTROLLER') return plugin !== null || scripted;
  return category !== 'OTHER' || scripted;
}
