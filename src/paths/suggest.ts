import { sharedFolders } from './candidates.ts';
import { compareNames, fold } from '../text/fold.ts';
import { joinPath, parentOf } from './local-path.ts';
import {
  formatStoredPath,
  isAbsolute,
  nameOf,
  parseStoredPath,
  segmentsAfter,
  withForwardSlashes,
  type StoredPath,
} from './stored-path.ts';
import type { Mapping } from './types.ts';

/** A stored path that is not OK. */
export interface PathSample {
  storedPath: string;
  /** How many references have it. */
  count: number;
  /** The indexed files of that name. */
  candidates: readonly string[];
}

export interface ProjectOrigin {
  folder: string;
  authorFolder: string;
}

export interface SuggestedMapping extends Mapping {
  /** The references that it makes OK, beyond those that the suggestions before it do. */
  fixes: number;
}

interface Sample extends PathSample {
  stored: StoredPath;
}

interface Proposal {
  from: StoredPath;
  to: string;
  fixes: Set<Sample>;
  /** More speaks for it than one file name. */
  supported: boolean;
  byProject: boolean;
}

const MAX_SUGGESTIONS = 20;

/**
 * The mappings that fix the most references, best first. They can all be used together. None leads
 * above the indexed `folders`: `C:\job` copied to `/srv/job` says nothing about the rest of `C:\`.
 */
export function suggestMappings(
  samples: readonly PathSample[],
  projects: readonly ProjectOrigin[] = [],
  folders: readonly string[] = [],
  /** Folded prefixes that must not be mapped. */
  refused: ReadonlySet<string> = new Set(),
): SuggestedMapping[] {
  const absolute = samples
    .map((sample) => ({ ...sample, stored: parseStoredPath(sample.storedPath) }))
    .filter(({ stored, candidates }) => isAbsolute(stored) && nameOf(stored) && candidates.length);
  const proposals = [
    ...projects.map((project) => proposeProject(project, absolute)),
    ...proposeFromTails(absolute, folders.map(parseStoredPath), refused),
  ];
  return choose(
    proposals.filter(
      ({ from, to, supported }) =>
        supported &&
        fold(withForwardSlashes(from)) !== fold(to) &&
        !refused.has(fold(formatStoredPath(from))),
    ),
  );
}

function proposeProject({ folder, authorFolder }: ProjectOrigin, samples: Sample[]): Proposal {
  const from = parseStoredPath(authorFolder);
  const fixes = samples.filter(({ stored, candidates }) => {
    const rest = segmentsAfter(from, stored);
    if (!rest) return false;
    const expected = fold(joinPath(folder, rest.slice(0, -1).join('/')));
    return candidates.some((candidate) => fold(parentOf(candidate)) === expected);
  });
  return { from, to: folder, fixes: new Set(fixes), supported: true, byProject: true };
}

/** Takes the shared end off a stored path and a candidate: what is left of each is a mapping. */
function proposeFromTails(
  samples: Sample[],
  folders: StoredPath[],
  refused: ReadonlySet<string>,
): Proposal[] {
  const proposals = new Map<string, Proposal>();
  for (const sample of samples) {
    const tails = sample.candidates
      .map(parseStoredPath)
      .map((local) => ({ local, shared: sharedFolders(sample.stored, local) }))
      .sort((a, b) => b.shared - a.shared);
    for (const [rank, { local, shared }] of tails.entries()) {
      const depths = folders.flatMap((folder) => segmentsAfter(folder, local)?.length ?? []);
      let tail = Math.min(shared + 1, Math.max(0, ...depths) || Infinity);
      while (tail > 1 && refused.has(fold(formatStoredPath(withoutLast(sample.stored, tail)))))
        tail--;
      const from = withoutLast(sample.stored, tail);
      const to = withForwardSlashes(withoutLast(local, tail));
      const key = `${fold(withForwardSlashes(from))}\0${to}`;
      let proposal = proposals.get(key);
      if (!proposal) {
        proposal = { from, to, fixes: new Set(), supported: false, byProject: false };
        proposals.set(key, proposal);
      }
      const [first = sample] = proposal.fixes;
      const anotherName = fold(nameOf(first.stored)) !== fold(nameOf(sample.stored));
      const fitsBest = rank === 0 && shared > (tails[1]?.shared ?? 0);
      proposal.supported ||= anotherName || fitsBest;
      proposal.fixes.add(sample);
    }
  }
  return [...proposals.values()];
}

function choose(proposals: Proposal[]): SuggestedMapping[] {
  const chosen: SuggestedMapping[] = [];
  let open = proposals;
  while (chosen.length < MAX_SUGGESTIONS) {
    const [best] = open
      .map((proposal) => ({ proposal, fixes: referencesOf(proposal.fixes) }))
      .filter(({ fixes }) => fixes > 0)
      .sort((a, b) => b.fixes - a.fixes || breakTie(a.proposal, b.proposal));
    if (!best) break;
    const { from, to } = best.proposal;
    chosen.push({ from: formatStoredPath(from), to, fixes: best.fixes });
    open = open.flatMap((other) => remainderOf(other, best.proposal) ?? []);
  }
  return chosen;
}

/** What a proposal still fixes beside a chosen one, given that the longer prefix wins. */
function remainderOf(other: Proposal, chosen: Proposal): Proposal | null {
  const isUnder = (prefix: StoredPath, path: StoredPath) => segmentsAfter(prefix, path) !== null;
  const isWider = isUnder(other.from, chosen.from);
  if (isUnder(chosen.from, other.from)) {
    if (isWider) return null;
    for (const sample of chosen.fixes) {
      if (!other.fixes.has(sample) && isUnder(other.from, sample.stored)) return null;
    }
  }
  const left = [...other.fixes].filter(
    (sample) => !chosen.fixes.has(sample) && !(isWider && isUnder(chosen.from, sample.stored)),
  );
  return { ...other, fixes: new Set(left) };
}

function breakTie(a: Proposal, b: Proposal): number {
  return (
    Number(b.byProject) - Number(a.byProject) ||
    a.from.segments.length - b.from.segments.length ||
    compareNames(withForwardSlashes(a.from), withForwardSlashes(b.from)) ||
    compareNames(a.to, b.to)
  );
}

function referencesOf(samples: Set<Sample>): number {
  return [...samples].reduce((sum, { count }) => sum + count, 0);
}

function withoutLast(path: StoredPath, count: number): StoredPath {
  return { ...path, segments: path.segments.slice(0, -count) };
}
