import type { TreeNode } from '../../output/text.ts';
import { useLines } from './direct-uses.ts';
import type { Link } from './links.ts';
import { absences, type ReachReport } from './reach.ts';
import { showingLines } from './showings.ts';

/** One line of the tree. A file may have several. */
interface Branch {
  path: string;
  depth: number;
  /** Of the link that joins it to the line above. */
  reference: Link['reference'];
  /** By path. */
  children: Map<string, Branch>;
}

/**
 * A tree in which each way from a root is a chain that loads. A file has one line that lists what
 * lies beyond it; its other lines are repeats.
 */
export function reachTree(report: ReachReport): TreeNode[] {
  const { roots, mainLines } = drawChains(report);
  const branches = addOtherLinks(report, roots, mainLines);

  const absent = absences(report);
  const shown = new Map(report.reaches.map(({ file, shownOn }) => [file.path, shownOn]));
  const nodes = new Map<Branch, TreeNode>();
  // From the leaves up, since a chain of xrefs can be deeper than calls may nest.
  for (const branch of branches.toReversed()) {
    const { path, reference } = branch;
    const marks = [
      absent.get(path),
      reference?.status === 'FOUND_ELSEWHERE' &&
        `found elsewhere; stored as ${reference.storedPath}`,
      reference?.overlay && 'overlay',
      reference?.active === false && 'not loaded',
      mainLines.get(path) !== branch && 'repeat',
    ].filter(Boolean);
    nodes.set(branch, {
      label: marks.length > 0 ? `${path}  [${marks.join(', ')}]` : path,
      children: [...branch.children.values()]
        .sort((a, b) => (a.path < b.path ? -1 : 1))
        .flatMap((child) => {
          const shownOn = mainLines.get(child.path) === child && shown.get(child.path);
          const details = shownOn
            ? showingLines(shownOn)
            : useLines(report.direct.get(child.path) ?? [], path);
          const node = nodes.get(child);
          return node ? { ...node, details } : [];
        }),
    });
  }
  return roots.flatMap((root) => nodes.get(root) ?? []);
}

/** Each file's own shortest chain. `mainLines` has the line of each file that is no repeat. */
function drawChains({ side, subjects, reaches }: ReachReport) {
  const roots = new Map<string, Branch>();
  const rootAt = (path: string) => branchIn(roots, path, 0, null);
  const mainLines = new Map(subjects.map(({ path }) => [path, rootAt(path)]));

  for (const { file, links } of reaches) {
    const chain = side === 'users' ? links.toReversed() : links;
    // A chain is empty when the index changed between two reads.
    let branch = rootAt(chain[0] ? endsOf(side, chain[0]).near : file.path);
    for (const [index, link] of chain.entries()) {
      mainLines.set(branch.path, branch);
      branch = branchIn(branch.children, endsOf(side, link).far, index + 1, link.reference);
      // Of two references to one file, show the one through which the chain goes on.
      if (index < chain.length - 1) branch.reference = link.reference;
    }
    if (!mainLines.has(file.path)) mainLines.set(file.path, branch);
  }
  return { roots: [...roots.values()], mainLines };
}

/** Adds the links that no shortest chain has. Gives every line, nearest first. */
function addOtherLinks(
  report: ReachReport,
  roots: Branch[],
  mainLines: Map<string, Branch>,
): Branch[] {
  const { side, options } = report;
  const linksAt = new Map<string, Link[]>();
  for (const link of report.links.toSorted((a, b) => rank(b) - rank(a))) {
    const { near, far } = endsOf(side, link);
    if (!mainLines.has(far)) continue;
    if (!linksAt.has(near)) linksAt.set(near, []);
    linksAt.get(near)?.push(link);
  }

  const branches = [...roots];
  // The lines from which a chain may go on, each with the reference that lets it.
  const open = new Map<Branch, Branch['reference']>(roots.map((root) => [root, null]));
  for (const branch of branches) {
    const main = mainLines.get(branch.path);
    const isListedElsewhere =
      main && main !== branch && (main.depth === 0 || main.children.size > 0);
    const goesOn = branch.children.size > 0 || (open.has(branch) && !isListedElsewhere);
    if (!goesOn || branch.depth >= (options.maxDepth ?? Infinity)) continue;

    for (const link of linksAt.get(branch.path) ?? []) {
      // An overlay loads only into the scene that is opened: the root of `deps`, a leaf of `uses`.
      if (side === 'dependencies' && branch.depth > 0 && !link.nested) continue;
      const child = branchIn(
        branch.children,
        endsOf(side, link).far,
        branch.depth + 1,
        link.reference,
      );
      if ((side === 'dependencies' || link.nested) && !open.has(child))
        open.set(child, link.reference);
    }
    if (branch.children.size === 0) continue;
    mainLines.set(branch.path, branch);
    if (side === 'users' && branch.reference?.overlay) branch.reference = open.get(branch) ?? null;
    for (const child of branch.children.values()) branches.push(child);
  }
  return branches;
}

/** Of several links between two files, the one that loads most is shown. */
function rank({ nested, reference }: Link): number {
  return (reference?.active === false ? 0 : 2) + (nested ? 1 : 0);
}

/** `near` is the end that is nearer to the root. */
function endsOf(side: ReachReport['side'], { from, to }: Link) {
  return side === 'users' ? { near: to.path, far: from.path } : { near: from.path, far: to.path };
}

function branchIn(
  siblings: Map<string, Branch>,
  path: string,
  depth: number,
  reference: Branch['reference'],
): Branch {
  const branch = siblings.get(path) ?? { path, depth, reference, children: new Map() };
  siblings.set(path, branch);
  return branch;
}
