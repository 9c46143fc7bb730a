/** As Explorer starts a batch file. From PowerShell, a line without arguments has no space. */
const EXPLORER_LINE = /^[^&|]*? \/c ""[^"]*\\scenetrace\.cmd" (.*)"\s*$/is;
const WHOLE_PATH = /^([a-z]:\\|\\\\)/i;

/** What `scenetrace.cmd` takes for: close the window, or keep it open for the error to be read. */
export const EXPLORER_EXIT = { ok: 70, error: 72 } as const;

/**
 * The paths that were dropped on `scenetrace.cmd`, from the line that started cmd: the arguments
 * that cmd passes on end at an `&`, and lose each `^`. Empty for a double click, and null for any
 * other start.
 */
export function droppedPaths(cmdLine: string | undefined): string[] | null {
  const words = EXPLORER_LINE.exec(cmdLine ?? '')?.[1];
  if (words === undefined) return null;
  const paths = [...words.matchAll(/"([^"]*)"|[^ ]+/g)].map(([word, quoted]) => quoted ?? word);
  return paths.every((path) => WHOLE_PATH.test(path)) ? paths : null;
}
