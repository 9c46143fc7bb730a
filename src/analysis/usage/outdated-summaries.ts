import type { FileRow } from '../../graph/model/files.ts';
import type { MentionRow } from '../../graph/model/mentions.ts';
import { PathChange, Retarget } from '../../graph/model/retargets.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { storedName } from '../../paths/stored-path.ts';
import { fold } from '../../text/fold.ts';

/** The journal has the time at which an apply began. A scene written later was saved by 3ds Max. */
const APPLY_MS = 3_600_000;

/**
 * 3ds Max lists a scene's files in its summary when it saves, and never loads from that list. These
 * are the entries that are only left over from a path that a retarget has changed since.
 */
export async function outdatedSummaryEntries(
  store: GraphStore,
  mentions: readonly MentionRow[],
  scenes: ReadonlyMap<string, FileRow>,
): Promise<Set<MentionRow>> {
  const entries = mentions.filter(({ source }) => source === 'SUMMARY');
  if (entries.length === 0) return new Set();
  const ids = [...new Set(entries.map(({ fileId }) => fileId))];
  const where = { written: true, writtenTo: null };
  const changes = await store.findEach(PathChange, 'sceneId', ids, { where });
  const retargetIds = [...new Set(changes.flat().map(({ retargetId }) => retargetId))];
  if (retargetIds.length === 0) return new Set();
  const retargets = (await store.findEach(Retarget, 'id', retargetIds)).flat();
  const applied = new Map(retargets.map(({ id, appliedMs }) => [id, appliedMs ?? 0]));

  const oldNames = new Set(
    ids.flatMap((id, index) => {
      const own = changes[index] ?? [];
      const modifiedMs = scenes.get(id)?.modifiedMs ?? Infinity;
      const isAsWritten = own.some(
        ({ retargetId }) => modifiedMs < (applied.get(retargetId) ?? 0) + APPLY_MS,
      );
      return isAsWritten ? own.map(({ fromPath }) => `${id} ${fold(storedName(fromPath))}`) : [];
    }),
  );
  return new Set(entries.filter(({ fileId, nameKey }) => oldNames.has(`${fileId} ${nameKey}`)));
}
