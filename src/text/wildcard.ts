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
