import type { AssetPlace } from '../../../formats/scene/facts/contents.ts';
import { AssetUse } from '../../../graph/model/contents/objects.ts';
import { DocumentReference } from '../../../graph/model/documents.ts';
import { Include, type IncludeRow } from '../../../graph/model/scripts.ts';
import { flagsAt, traversal } from '../../../graph/traversal/rules.ts';
import { followInclude } from '../../../ingest/resolve/includes.ts';
import type { Problem } from '../../../maxfile/problem.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { Reach } from '../../../paths/reach.ts';
import { REFUSED } from '../../../paths/restricted-disk.ts';
import type { Resolution, ResolutionStatus, Target } from '../../../paths/types.ts';
import { visibilityOf } from '../../missing/visibility.ts';
import { rowsOf, type Facts } from './facts.ts';
import type { Place, Places } from './places.ts';

/** One path in a file, and where it leads while the checked scene is open. */
export interface PathUse {
  storedPath: string;
  status: ResolutionStatus;
  note: string | null;
  /** The file, then the tiles, frames or listed images that it stands for. */
  targets: [Target, ...Target[]];
  line: number | null;
  /** Of a scene's path. */
  referenceId: string | null;
  /** It must lead to a scene. */
  isXRef: boolean;
  /** False where only the material editor, or nothing at all, holds it. */
  isShown: boolean;
  /** It loads wherever its scene does, as an overlay does not. */
  isNested: boolean;
  /** It is found only by a search from its own scene, which is not the open one. */
  isBesideXRef: boolean;
}

export interface Followed {
  uses: PathUse[];
  /** With a project file or an image list. */
  problems: Problem[];
}

const LOADING = traversal('dependencies', { activeOnly: true });
const PLAIN = {
  line: null,
  referenceId: null,
  isXRef: false,
  isShown: true,
  isNested: true,
  isBesideXRef: false,
};

/** The paths of the scene at `path` that load when the one at `open` is opened. */
export async function usesOfScene(
  path: string,
  facts: Facts,
  open: string,
  places: Places,
): Promise<Followed> {
  const { reaches } = flagsAt(LOADING, path === open ? 1 : 2);
  const references = facts.references.filter((row) => !reaches || row[reaches]);
  const from = (scene: string, rows: typeof references) =>
    places.at(parentOf(scene)).resolver.resolve(scene, rows);
  const { resolutions, problems } = await from(open, references);
  const lost = references.filter((_, at) => resolutions[at]?.status === 'MISSING');
  const isElsewhere = parentOf(path) !== parentOf(open) && lost.length > 0;
  const own = isElsewhere ? (await from(path, lost)).resolutions : [];
  const beside = new Map(lost.map((row, at) => [row, own[at]]));

  const held = new Map<string, AssetPlace[]>();
  for (const { referenceId, place } of rowsOf(facts, AssetUse))
    if (!held.get(referenceId)?.push(place)) held.set(referenceId, [place]);

  const uses = references.map((row, at): PathUse => {
    const second = beside.get(row);
    const found = second?.target.entry ? second : (resolutions[at] as Resolution);
    if (found.problem) problems.push(found.problem);
    return {
      ...useOf(row.storedPath, found),
      referenceId: row.id,
      isXRef: row.type === 'XRef',
      isShown: ['SHOWN', 'UNKNOWN'].includes(visibilityOf(held.get(row.id) ?? [])),
      isNested: row.activeNested,
      isBesideXRef: found === second,
    };
  });
  return { uses, problems };
}

/** The paths in a document or a script, with the open scene's settings. */
export async function usesOfAsset(path: string, facts: Facts, place: Place): Promise<Followed> {
  const inDocument = rowsOf(facts, DocumentReference).map(async (row) => ({
    ...useOf(row.storedPath, await place.resolver.resolveInDocument(path, row)),
    line: row.line,
  }));
  const included = rowsOf(facts, Include).map((row) => useOfInclude(row, place));
  return { uses: await Promise.all([...inDocument, ...included]), problems: [] };
}

async function useOfInclude(
  include: IncludeRow,
  { disk, settings, resolver }: Place,
): Promise<PathUse> {
  const { row, files } = await followInclude(include, {
    disk,
    reach: new Reach(settings, disk.platform),
    folder: parentOf(include.filePath),
    resolver,
  });
  const [file] = files;
  const target = {
    path: file?.path ?? '',
    entry: file?.exists ? await disk.locate(file.path) : null,
  };
  const { status, note } =
    row.status === 'COMPUTED'
      ? { status: 'UNDETERMINED' as const, note: 'The path is known only when the script runs.' }
      : { status: row.status, note: row.note };
  const use = useOf(row.storedPath ?? row.source, { status, note, target, members: [] });
  return { ...use, line: row.line };
}

function useOf(
  storedPath: string,
  { status, note, target, members }: Pick<Resolution, 'status' | 'note' | 'target' | 'members'>,
): PathUse {
  // A server that may not look there cannot call the file missing.
  const isRefused = status === 'MISSING' && note?.includes(REFUSED);
  return {
    ...PLAIN,
    storedPath,
    status: isRefused ? 'UNDETERMINED' : status,
    note,
    targets: [target, ...members.filter(({ path }) => path !== target.path)],
  };
}
