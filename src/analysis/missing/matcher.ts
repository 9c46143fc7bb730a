import { fileRow } from '../../graph/model/file-rows.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { folderHolding } from '../../graph/model/folder-settings.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { sharedFolders } from '../../paths/candidates.ts';
import type { Disk } from '../../paths/disk.ts';
import { isInside, joinPath } from '../../paths/local-path.ts';
import { nameOf, parseStoredPath, segmentsAfter, storedName } from '../../paths/stored-path.ts';
import { foldersHolding, indexSubfolders } from '../../paths/subfolders.ts';
import { hasTokens, patternOf } from '../../paths/tokens.ts';
import { extensionOf } from '../../text/extension.ts';
import { composed } from '../../text/fold.ts';
import { quantity } from '../../text/quantity.ts';
import { Contents } from '../files/contents.ts';
import { rankedFor, type SoughtFile } from './candidates.ts';
import { Clues } from './match-clues.ts';
import { placeOfMatch } from './match-place.ts';
import { hasFolder, isDistinctive, otherVersionIn, subjectOf } from './project-layout.ts';

export type Confidence = 'STRONG' | 'WEAK';

/** A file that a missing path may mean. */
export interface Match {
  /** Local. For tiles or frames, that of the set. */
  path: string;
  confidence: Confidence;
  /** Sentences, for it and against it. */
  reasons: string[];
  /** How many folders above its name are those of the stored path. */
  sharedFolders: number;
  /** Another file with other content fits just as well, and none better. */
  isAmbiguous: boolean;
}

export interface MatcherOptions {
  /** Only files under these count, and lying there speaks for them. */
  searchIn?: readonly string[];
  /** For those of `searchIn` that are not indexed. */
  disk?: Disk;
  contents?: Contents;
}

interface Weighed extends Match {
  file: FileRow;
  /** Compared in order; higher is better. */
  merits: number[];
  /** A folder that it shares with the stored path has a name of its own. */
  isVouchedFor: boolean;
}

const MAX_WEIGHED = 20;

/** Finds the files that a missing path may mean, and says how far each can be trusted. */
export class Matcher {
  readonly #clues: Clues;
  readonly #searchIn: readonly string[];
  readonly #disk: Disk | undefined;
  readonly #contents: Contents;

  constructor(
    store: GraphStore,
    { searchIn = [], disk, contents = new Contents() }: MatcherOptions = {},
  ) {
    this.#clues = new Clues(store);
    this.#searchIn = searchIn;
    this.#disk = disk;
    this.#contents = contents;
  }

  /** Best first. `projectFolder` is that of the scene's .mxp, if it has one. */
  async matchesFor(sought: SoughtFile, projectFolder: string | null): Promise<Match[]> {
    const name = storedName(sought.storedPath);
    const pathOf = (file: FileRow) =>
      hasTokens(name) ? joinPath(file.directory, name) : file.path;
    const weigh = async (all: readonly FileRow[]) => {
      const files = all.filter(
        ({ path, size }) =>
          size !== null &&
          (this.#searchIn.length === 0 || this.#searchIn.some((folder) => isInside(folder, path))),
      );
      // The tiles or frames in one folder are one candidate.
      const ranked = new Map(rankedFor(sought, files).map((each) => [pathOf(each.file), each]));
      const some = [...ranked].slice(0, MAX_WEIGHED);
      return Promise.all(
        some.map(([path, { file, score }]) =>
          this.#weigh(sought, projectFolder, file, path, score),
        ),
      );
    };
    const matches = await weigh([
      ...(await this.#clues.named(sought.nameKey)),
      ...(await this.#outsideIndex(name)),
    ]);
    if (!matches.some(({ confidence }) => confidence === 'STRONG'))
      matches.push(...(await weigh(await this.#clues.inOtherFormats(sought.nameKey))));
    matches.sort((a, b) => compareMerits(b.merits, a.merits));
    await this.#settleTies(matches);
    return matches;
  }

  async #weigh(
    sought: SoughtFile,
    projectFolder: string | null,
    file: FileRow,
    path: string,
    nearness: number,
  ): Promise<Weighed> {
    const [stored, local] = [parseStoredPath(sought.storedPath), parseStoredPath(file.path)];
    const count = sharedFolders(stored, local);
    const shared = local.segments.slice(-1 - count, -1);
    const [place, neighbours] = await Promise.all([
      placeOfMatch(this.#clues, sought, projectFolder, file),
      this.#clues.neighbours(sought, file.directory),
    ]);
    const isVouchedFor = shared.some(isDistinctive);
    // The table's `d.jpg` is not the chair's, although both are in one project. One folder alone
    // may be that of all its textures, in any language.
    const [wanted, owner] = [
      subjectOf(stored),
      subjectOf({ segments: [...place.names, file.name] }),
    ];
    const isAnothers =
      place.names.length > 1 &&
      wanted !== null &&
      owner !== null &&
      !hasFolder(local.segments, wanted) &&
      !hasFolder(stored.segments, owner);
    const rival = await this.#rivalFor(sought, file, count, isAnothers);
    const isSearched = this.#searchIn.length > 0;
    const isOtherFormat = extensionOf(sought.nameKey) !== file.extension;
    const isOtherCase =
      !hasTokens(sought.nameKey) &&
      !isOtherFormat &&
      composed(nameOf(stored)) !== composed(file.name);
    // A path that names the other project's own folder did lead into it.
    const isForeign = place.otherProject !== null && count < place.names.length && !isSearched;
    const hasNeighbours = neighbours.found >= (place.isOwn ? 1 : Math.max(2, neighbours.of / 2));
    const isSupported =
      isSearched ||
      isVouchedFor ||
      hasNeighbours ||
      (place.isOwn && !isAnothers && (count > 0 || (place.isUsual && !isOtherCase)));
    const version = isSearched ? null : otherVersionIn(place.names, stored.segments);
    const isStrong =
      isSupported && !isForeign && !isOtherFormat && rival === null && version === null;

    const reasons = [
      count > 0 &&
        `Its path ends in the same ${count > 1 ? 'folders' : 'folder'}: ${shared.join('/')}.`,
      place.isOwn && 'It is in the same project.',
      neighbours.found > 0 &&
        `Its folder has ${quantity(neighbours.found, 'other file')} that ${neighbours.found > 1 ? 'were' : 'was'} stored beside it.`,
      isSearched && 'It is where you said to search.',
      isForeign && `It lies in what looks like another project, ${place.otherProject}.`,
      isOtherFormat && 'It has another extension.',
      rival !== null && `It fits ${rival} better, which was another file.`,
      version !== null && `It lies in ${version}, and may be another version.`,
      !isSupported && isAnothers && `It lies under ${owner}, and was stored under ${wanted}.`,
      !isSupported &&
        !isOtherFormat &&
        (count > 0 || place.isOwn
          ? 'That is too little to be sure.'
          : 'Only its name speaks for it.'),
    ].filter((reason) => reason !== false);
    const merits = [
      isStrong,
      !isOtherFormat,
      !isForeign,
      count,
      place.isOwn,
      neighbours.found,
      nearness,
    ].map(Number);
    return {
      path,
      file,
      confidence: isStrong ? 'STRONG' : 'WEAK',
      reasons,
      sharedFolders: count,
      isAmbiguous: false,
      isVouchedFor,
      merits,
    };
  }

  /** A stored path from the same tree that shares more folders with the file: `chair/d.jpg` beside `table/d.jpg`. */
  async #rivalFor(
    sought: SoughtFile,
    file: FileRow,
    ownCount: number,
    isAnothers: boolean,
  ): Promise<string | null> {
    const [stored, local] = [parseStoredPath(sought.storedPath), parseStoredPath(file.path)];
    const others = await this.#clues.otherPaths(sought);
    const rival = others.find((path) => {
      const other = parseStoredPath(path);
      const count = sharedFolders(other, local);
      const start = { ...other, segments: other.segments.slice(0, -1 - count) };
      const differs = other.segments.at(-2 - ownCount) ?? '';
      const isSibling =
        segmentsAfter(start, stored) !== null && stored.segments.length === other.segments.length;
      return (
        count > ownCount &&
        (isSibling ||
          isAnothers ||
          (isDistinctive(differs) &&
            isDistinctive(stored.segments.at(-2 - ownCount) ?? 'maps') &&
            ownCount === 0))
      );
    });
    return rival ?? null;
  }

  /** Among equals it does not matter which is taken if their bytes are the same. */
  async #settleTies(matches: readonly Weighed[]): Promise<void> {
    const [best] = matches;
    if (!best) return;
    // Being a little nearer decides only between files that are each vouched for by their folders.
    const length = best.confidence === 'STRONG' && !best.isVouchedFor ? -1 : undefined;
    const tied = matches.filter(
      ({ merits }) => compareMerits(merits.slice(0, length), best.merits.slice(0, length)) === 0,
    );
    if (tied.length < 2) return;
    // Equal bytes say too little of a set, and of a file that loads others from its own folder.
    const isSet = best.path !== best.file.path;
    const isComparable = !isSet && !(await this.#clues.loadsFiles(best.file));
    const equal = await Promise.all(
      tied.map(({ path }) => isComparable && this.#contents.areEqual(best.path, path)),
    );
    for (const match of tied) {
      if (equal.every(Boolean))
        match.reasons.push(`The ${tied.length} files that fit equally have the same content.`);
      else
        Object.assign(match, { confidence: 'WEAK', isAmbiguous: true }).reasons.push(
          'Another file fits just as well.',
        );
    }
  }

  async #outsideIndex(name: string): Promise<FileRow[]> {
    const [disk, folders] = [this.#disk, await this.#clues.folders()];
    const found: FileRow[] = [];
    for (const top of this.#searchIn.filter((path) => !folderHolding(folders, path))) {
      if (!disk) break;
      for (const folder of [top, ...foldersHolding(await indexSubfolders(disk, top), name)]) {
        const { entries } = await disk.match(folder, patternOf(name));
        found.push(
          ...entries
            .filter(({ kind }) => kind === 'file')
            .map((entry) => fileRow(entry.path, entry)),
        );
      }
    }
    return found;
  }
}

function compareMerits(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((merit, index) => merit !== b[index]);
  return at < 0 ? 0 : (a[at] ?? 0) - (b[at] ?? 0);
}
