import { storedNameKey } from '../../graph/model/file-rows.ts';
import { File } from '../../graph/model/files.ts';
import { allMappings } from '../../graph/model/folder-settings.ts';
import { Folder } from '../../graph/model/folders.ts';
import { Mention } from '../../graph/model/mentions.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import { filesById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import { graphPath } from '../../paths/drives.ts';
import { applyEveryMapping } from '../../paths/mappings.ts';
import { isRelative, parseStoredPath, placeholderOf } from '../../paths/stored-path.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { fold } from '../../text/fold.ts';
import { evidenceBy, type EvidenceSource } from './evidence.ts';
import { FOLLOWED } from './mentions.ts';

/** Lines of image lists that found another file while their own place was out of reach. */
export function linesOutOfReach(store: GraphStore): EvidenceSource {
  const allFolders = lazy(() => store.find(Folder, { order: ['path'] }));
  return async (files) => {
    const names = files.map(({ nameKey }) => nameKey);
    const mentions = await store.findEach(Mention, 'nameKey', names, { where: FOLLOWED });
    if (mentions.every(({ length }) => length === 0)) return files.map(() => []);

    const folders = await allFolders();
    const [known, roots] = [allMappings(folders), folders.map(({ path }) => path)];
    const keyOf = (path: string) => fold(graphPath(path, roots, machineDrives()));
    const lines = files.map((file, index) =>
      (mentions[index] ?? []).flatMap(({ fileId, text }) => {
        const stored = parseStoredPath(text);
        if (isRelative(stored) || stored.kind === 'rooted') return [];
        // The mapping may be one that the folder of the list's scene does not have.
        const mapped = applyEveryMapping(stored, known).map(keyOf);
        const mayMean = mapped.length === 0 || mapped.includes(file.pathKey);
        if (!mayMean || storedNameKey(text) !== file.nameKey) return [];
        return { listId: fileId, text, place: keyOf(placeholderOf(stored)) };
      }),
    );
    const places = [...new Set(lines.flat().map(({ place }) => place))];
    const atPlaces = (await store.findEach(File, 'pathKey', places)).flat();
    const rowAt = new Map(atPlaces.map((row) => [row.pathKey, row]));
    const ids = [...files.filter((_, index) => lines[index]?.length), ...atPlaces].map(
      ({ id }) => id,
    );
    const [leadsTo, lists] = await Promise.all([
      listsLeadingTo(store, ids),
      filesById(
        store,
        lines.flat().map(({ listId }) => listId),
      ),
    ]);
    return files.map((file, index) =>
      (lines[index] ?? []).flatMap(({ listId, text, place }) => {
        const list = lists.get(listId);
        // A line that leads to its own place is settled, or is missing and so has other evidence.
        if (!list || leadsTo(listId, file.id) || leadsTo(listId, rowAt.get(place)?.id)) return [];
        const how = `lists ${text}, which does not lead to it here and may mean it`;
        return evidenceBy('UNRESOLVED_PATH', list, text, how);
      }),
    );
  };
}

async function listsLeadingTo(store: GraphStore, ids: readonly string[]) {
  const references = await store.findEach(Reference, through(ResolvesTo, 'toId', 'fromId'), ids, {
    where: { nameKey: { suffix: '.ifl' } },
  });
  const pairs = new Set(
    ids.flatMap((id, index) =>
      (references[index] ?? []).map(({ targetId }) => `${targetId} ${id}`),
    ),
  );
  return (listId: string, fileId = '') => pairs.has(`${listId} ${fileId}`);
}
