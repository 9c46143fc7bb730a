import { shippingOf } from '../../../analysis/plugins/shipped-plugins.ts';
import { NeedsPlugin, Plugin, PluginDescription } from '../../../graph/model/contents/plugins.ts';
import type { FileRow } from '../../../graph/model/files.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { childPrefix } from '../../../paths/local-path.ts';
import type { Plan, PlannedStep } from '../plan.ts';
import type { Collection, Need } from './collection.ts';

/**
 * What a packing list says besides sizes and hashes. Files are named from the top of the delivery,
 * and reasons are codes: the plan's own messages have the sender's paths in them.
 */
export interface PackingFacts {
  /** The newest that saved any of the scenes. */
  maxVersion: string | null;
  /** `main` is one that was asked for; the others are loaded by those. */
  scenes: { path: string; main: boolean; maxVersion: string | null }[];
  plugins: {
    fileName: string;
    description: string | null;
    shipsWithMax: boolean;
    scenes: string[];
  }[];
  absent: { storedPath: string; usedBy: string; reason: AbsenceReason }[];
  /** The files that may need more than `absent` says. */
  uncertain: string[];
}

export type AbsenceReason = 'MISSING' | 'NOT_COLLECTED' | 'NOT_RETARGETED';

const DOUBTS = new Set(['DEPENDENCIES_UNKNOWN', 'NOT_SELF_CONTAINED', 'POSSIBLE_DEPENDENCY']);
/** Release 10 is 3ds Max 2008. */
const YEAR_OF_RELEASE_ZERO = 1998;

export async function packingFactsOf(
  store: GraphStore,
  plan: Plan,
  { holders }: Collection,
  { root, tops }: { root: string; tops: readonly FileRow[] },
): Promise<PackingFacts> {
  const nameOf = ({ destination }: PlannedStep) =>
    (destination ?? '').slice(childPrefix(root).length);
  const scenes = holders
    .filter(({ holder }) => holder.kind === 'scene')
    .map(({ holder, step }) => ({ file: holder.file, path: nameOf(step) }));
  const [newest] = scenes
    .map(({ file }) => file)
    .sort((a, b) => (b.release ?? 0) - (a.release ?? 0));
  const year = Math.floor((newest?.release ?? 0) / 1000) + YEAR_OF_RELEASE_ZERO;

  const refused = new Set(plan.changes.flatMap((each) => (each.refusal ? each.reference.id : [])));
  const absent = holders.flatMap(({ step, needs }) =>
    needs
      .filter(({ reference }) => refused.has(reference.id))
      .map((need) => ({
        storedPath: need.reference.storedPath,
        usedBy: nameOf(step),
        reason: reasonFor(need),
      })),
  );
  const doubted = new Set(
    plan.warnings.flatMap(({ code, path }) => (DOUBTS.has(code) ? path : [])),
  );
  return {
    maxVersion: newest?.maxVersion ?? null,
    scenes: scenes.map(({ file, path }) => ({
      path,
      main: tops.some(({ id }) => id === file.id),
      maxVersion: file.maxVersion,
    })),
    plugins: await pluginsOf(store, scenes, year),
    absent: [...new Map(absent.map((each) => [JSON.stringify(each), each])).values()],
    uncertain: plan.steps
      .filter(({ path, refusal }) => refusal === null && doubted.has(path))
      .map(nameOf)
      .sort(),
  };
}

function reasonFor({ found, refusal }: Need): AbsenceReason {
  if (refusal === null) return 'NOT_RETARGETED';
  return found.status === 'MISSING' ? 'MISSING' : 'NOT_COLLECTED';
}

/** Those that 3ds Max of that year lacks come first. */
async function pluginsOf(
  store: GraphStore,
  scenes: readonly { file: FileRow; path: string }[],
  year: number,
): Promise<PackingFacts['plugins']> {
  const edges = await store.findEach(
    NeedsPlugin,
    'fromId',
    scenes.map(({ file }) => file.id),
  );
  const users = new Map<string, string[]>();
  for (const [index, { path }] of scenes.entries())
    for (const { toId } of edges[index] ?? []) users.set(toId, [...(users.get(toId) ?? []), path]);

  const ids = [...users.keys()].sort();
  const plugins = await store.findEach(Plugin, 'id', ids);
  const descriptions = await store.findEach(PluginDescription, 'pluginId', ids, {
    order: ['text'],
  });
  return plugins
    .flatMap((rows, index) => {
      const texts = (descriptions[index] ?? []).flatMap(({ text }) => text || []);
      return rows.map(({ id, fileName }) => ({
        fileName,
        description: texts[0] ?? null,
        shipsWithMax: shippingOf(fileName, texts, year) === 'SHIPS',
        scenes: users.get(id) ?? [],
      }));
    })
    .sort((a, b) => Number(a.shipsWithMax) - Number(b.shipsWithMax));
}
