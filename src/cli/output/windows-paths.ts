// The graph has forward slashes, and Explorer and cmd want backslashes. Paths stand in sentences
// from every layer, so they are turned here, once, as text is printed.

const START = String.raw`(?<![\w/:])(?:[A-Z]:/|//[^\s/]+/)`;
/** No Windows name has `:` or `"`, and two spaces divide columns. */
const END = String.raw`:|"| {2}|$`;
const PATH = new RegExp(`${START}.*?(?=${START}|${END})`, 'g');

export function withBackslashes(text: string): string {
  return text.replace(PATH, (path) => path.replaceAll('/', '\\'));
}

/** With the paths in it as this system's users write them. */
export function withSystemSlashes(text: string): string {
  return process.platform === 'win32' ? withBackslashes(text) : text;
}
