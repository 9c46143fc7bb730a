import { withBackslashes } from './windows-paths.ts';

// Control codes, and the marks that turn text around.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (character: string) =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A name from a scene must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** JSON itself escapes only the first 32 control codes. */
export function visibleJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(UNSAFE, (character) =>
    character === '\n' ? character : escaped(character),
  );
}

export function byteSize(bytes: number): string {
  const units = ['B', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

const NAMES_SHOWN = 5;

/** The first few, and how many more there are. */
export function names(items: readonly { name: string }[], total = items.length): string {
  const shown = items.slice(0, NAMES_SHOWN).map(({ name }) => name);
  return shown.join(', ') + (total > shown.length ? ` and ${total - shown.length} more` : '');
}

export interface TreeNode {
  label: string;
  /** Lines under the label that are no branches. */
  details?: readonly string[];
  children?: readonly TreeNode[];
}

export function treeLines(roots: readonly TreeNode[]): string[] {
  const lines: string[] = [];
  // A stack, since a chain of xrefs can be deeper than calls may nest.
  const waiting = roots.map((node) => ({ node, branch: '', indent: '' })).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, branch, indent } = next;
    lines.push(branch + node.label);
    const stem = indent + (node.children?.length ? '│ ' : '  ');
    for (const detail of node.details ?? []) lines.push(stem + detail);
    node.children?.toReversed().forEach((child, fromEnd) => {
      const last = fromEnd === 0;
      waiting.push({
        node: child,
        branch: indent + (last ? '└─ ' : '├─ '),
        indent: indent + (last ? '   ' : '│  '),
      });
    });
  }
  return lines;
}

/** An argument that this machine's shell passes on as it is. */
export function shellQuoted(text: string): string {
  // Windows would read a single backslash and the closing quote as a plain quote.
  if (process.platform === 'win32') return `"${withBackslashes(text).replace(/\\+$/, '$&$&')}"`;
  return `'${text.replaceAll("'", "'\\''")}'`;
}
