export type Direction = 'users' | 'dependencies';

export interface GraphFile {
  path: string;
  exists: boolean;
  /** It does not exist, and something here needs it. */
  missing: boolean;
  depth: number;
}

/** `from` needs `to`. */
export interface GraphLink {
  from: string;
  to: string;
  /** It is disabled or an overlay, and so does not always load. */
  weak: boolean;
}

/** What lies on one side of the file in the middle. */
export interface Side {
  direction: Direction;
  files: GraphFile[];
  links: GraphLink[];
  /** Files within the chosen depth. More than `files` has, when there were too many to load. */
  withinDepth: number;
  atAnyDepth: number;
  /** Between files that came on different pages, only a shortest chain is known. */
  hasAllLinks: boolean;
  caveats: { message: string }[];
}
