/** A pattern for whole names, in which `*` is any run of characters and `?` any one. */
export function wildcard(glob: string): RegExp {
  const [first = '', ...rest] = glob
    .split(/\*+/)
    .map((part) => part.replace(/[$()+.[\\\]^{|}]/g, '\\$&').replaceAll('?', '.'));
  const last = rest.pop();
  // A middle part takes its first fit and is never tried again, so many stars cost no more than one.
  const middle = rest.map((part, index) => `(?=(?<p${index}>.*?${part}))\\k<p${index}>`).join('');
  return new RegExp(`^${first}${middle}${last === undefined ? '' : `.*${last}`}$`, 's');
}

/** The same for paths with forward slashes, where `**` is any number of folders, or all in one. */
export function pathWildcard(glob: string): (path: string) => boolean {
  const parts = glob
    .replace(/(?<=^|\/)\*\*$/, '**/*')
    .split('/')
    .map((part) => (part === '**' ? null : wildcard(part)));
  return (path) => {
    const names = path.split('/');
    // For each count of names, whether the parts so far can have taken just that many.
    let taken = [true, ...names.map(() => false)];
    for (const part of parts) {
      const [before, least] = [taken, taken.indexOf(true)];
      if (least < 0) return false;
      taken = before.map((_, count) =>
        part ? before[count - 1] === true && part.test(names[count - 1] ?? '') : count >= least,
      );
    }
    return taken.at(-1) === true;
  };
}
