/** When a dependency loads. These three flags are all that a store knows of xref options. */
export interface Loading {
  nested: boolean;
  active: boolean;
  activeNested: boolean;
}

/** One way in which a scene brings in a file. */
export interface Use {
  overlay: boolean;
  disabled: boolean;
}

export const PLAIN_USE: Use = { overlay: false, disabled: false };

/** A file loads if any of its uses loads it. */
export function loadingOf(uses: readonly Use[]): Loading {
  return {
    nested: uses.some((use) => !use.overlay),
    active: uses.some((use) => !use.disabled),
    activeNested: uses.some((use) => !use.overlay && !use.disabled),
  };
}

/** Which chains of DEPENDS_ON edges count. A chain runs from the opened scene down to a file. */
export interface Traversal {
  direction: 'dependents' | 'dependencies';
  /** The flag that a chain's first edge needs, if any. Every edge with `rest` also has it. */
  top: keyof Loading | null;
  /** The flag that each further edge needs. */
  rest: keyof Loading;
  maxDepth: number | null;
  /** Follow only what ends up in the open scene. The flags then give an upper bound. */
  shown?: {
    /** Going up: start from these holders in the starting scene, and not from all of it. */
    from?: string;
    /** A scene whose XRef item names one of those counts, even if it does not show the item. */
    breaksItems?: boolean;
  };
}

/** An overlay loads only into the scene that is opened, so it can only be a chain's first edge. */
export function traversal(
  direction: Traversal['direction'],
  options: {
    activeOnly?: boolean | null;
    shownOnly?: boolean | null;
    maxDepth?: number | null;
  } = {},
): Traversal {
  const maxDepth = options.maxDepth ?? null;
  if (options.shownOnly)
    return { ...traversal(direction, { activeOnly: true, maxDepth }), shown: {} };
  return options.activeOnly
    ? { direction, top: 'active', rest: 'activeNested', maxDepth }
    : { direction, top: null, rest: 'nested', maxDepth };
}

/**
 * The flag that an edge needs at this depth of a search for its far end to be reached, and the one
 * for the search to go on from there. An edge with the second has the first; null asks for none.
 */
export function flagsAt({ direction, top, rest }: Traversal, depth: number) {
  // Going up, any edge may be the last one taken; going down, only the first is at the top.
  if (direction === 'dependents') return { reaches: top, goesOn: rest };
  return depth === 1 ? { reaches: top, goesOn: top } : { reaches: rest, goesOn: rest };
}
