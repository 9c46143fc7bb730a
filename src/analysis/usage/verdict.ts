import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { caveatsAmong, libraryDoubts, type Doubt } from './caveats.ts';
import { companions } from './companions.ts';
import { generalEvidence, type Evidence, type EvidenceSource } from './evidence.ts';
import { throughLinks } from './links.ts';
import { linesOutOfReach } from './list-lines.ts';
import { namesInText } from './mentions.ts';
import { namedFolders } from './named-folders.ts';
import { foundFromOpenScenes } from './open-scenes.ts';
import { usersByOtherPaths } from './other-paths.ts';
import { renderedFrames } from './rendered-frames.ts';
import { isLoadable, scriptCaveats } from './script-caveats.ts';
import { innerFrames, laterTiles } from './tiles.ts';
import { unresolvedAssetPaths, unresolvedReferences } from './unresolved-paths.ts';

export type Verdict = 'USED' | 'POSSIBLY_USED' | 'NOT_USED';

export interface Usage {
  verdict: Verdict;
  /** Of users besides those whose paths lead to it. A used file may have some too. */
  evidence: Evidence[];
}

const FILES_PER_BATCH = 1000;

/** A path leads to it, whichever scene is open. */
export const isReferenced: Where<FileRow> = {
  or: [
    {
      has: related(ResolvesTo, 'toId', {
        has: linked('fromId', Reference, { not: { step: 'OPEN_SCENE' } }),
      }),
    },
    { has: related(DependsOn, 'toId', { has: linked('fromId', File, { kind: 'ASSET' }) }) },
  ],
};

/**
 * The one place that decides whether a file is in use. It remembers what holds for the whole
 * library, so make one for each request or plan.
 */
export class Verdicts {
  readonly #store: GraphStore;
  readonly #sources: readonly EvidenceSource[];
  readonly #companions: readonly EvidenceSource[];
  readonly #doubts: () => Promise<Doubt[]>;
  readonly #scriptDoubts: () => Promise<Problem[]>;

  constructor(store: GraphStore) {
    this.#store = store;
    const withLinks = throughLinks(store);
    this.#sources = [
      ...[
        unresolvedReferences,
        unresolvedAssetPaths,
        linesOutOfReach,
        foundFromOpenScenes,
        namesInText,
      ].map((source) => withLinks(source(store))),
      withLinks(namedFolders(store), { toFolder: true }),
      usersByOtherPaths(store),
    ];
    const inUse = (files: readonly FileRow[]) => this.#areInUse(files, this.#sources);
    const tiles = laterTiles(store, inUse);
    this.#companions = [
      companions(store, (files) => this.#areInUse(files, [...this.#sources, tiles])),
      tiles,
      innerFrames(store, inUse),
      renderedFrames(store),
    ].map((source) => withLinks(source));
    this.#doubts = lazy(() => libraryDoubts(store));
    this.#scriptDoubts = lazy(() => scriptCaveats(store));
  }

  async of(files: readonly FileRow[]): Promise<Usage[]> {
    const [referenced, named, doubts] = await Promise.all([
      this.#referenced(files),
      evidenceFrom(this.#sources, files),
      this.#doubts(),
    ]);
    const others = files.filter(({ id }) => !referenced.has(id));
    const beside = new Map(
      (await evidenceFrom(this.#companions, others)).map((evidence, index) => [
        others[index],
        evidence,
      ]),
    );
    const scripts = files.some(isLoadable) ? await this.#scriptDoubts() : [];

    return files.map((file, index) => {
      const evidence = [
        ...(named[index] ?? []),
        ...(beside.get(file) ?? []),
        ...(file.companion ? [SERVICE_FILE] : []),
        ...(isLoadable(file)
          ? scripts.map(({ message }) => generalEvidence('COMPUTED_INCLUDE', message))
          : []),
        ...doubts
          .filter(({ concerns }) => concerns?.(file) ?? true)
          .map(({ message, example }) => generalEvidence('NOT_READ', message, example)),
      ];
      const verdict = referenced.has(file.id)
        ? 'USED'
        : evidence.length > 0
          ? 'POSSIBLY_USED'
          : 'NOT_USED';
      return { verdict, evidence };
    });
  }

  /** As `libraryCaveats`, without asking the store again. */
  async caveats(): Promise<Problem[]> {
    return caveatsAmong(await this.#doubts());
  }

  async #referenced(files: readonly FileRow[]): Promise<Set<string>> {
    const ids = files.map(({ id }) => id);
    const counts = await this.#store.countEach(File, 'id', ids, isReferenced);
    return new Set(ids.filter((_, index) => counts[index]));
  }

  async #areInUse(
    files: readonly FileRow[],
    sources: readonly EvidenceSource[],
  ): Promise<boolean[]> {
    const flags: boolean[] = [];
    for (let start = 0; start < files.length; start += FILES_PER_BATCH) {
      const some = files.slice(start, start + FILES_PER_BATCH);
      const [referenced, named] = await Promise.all([
        this.#referenced(some),
        evidenceFrom(sources, some),
      ]);
      flags.push(
        ...some.map(({ id }, index) => referenced.has(id) || Boolean(named[index]?.length)),
      );
    }
    return flags;
  }
}

async function evidenceFrom(sources: readonly EvidenceSource[], files: readonly FileRow[]) {
  const all = await Promise.all(sources.map((source) => source(files)));
  return files.map((_, index) => {
    const evidence = all.flatMap((found) => found[index] ?? []);
    return [...new Map(evidence.map((each) => [each.description, each])).values()];
  });
}

const SERVICE_FILE = generalEvidence(
  'SERVICE_FILE',
  '3ds Max, scenetrace or the system reads a file of this name without any scene naming it.',
);
