import type { StoredPath } from './stored-path.ts';

/** Of V-Ray, make, Nuke, PowerShell, shells, cmd, Arnold and path templates. */
const SPELLINGS = [
  /^\$(?:env)?\{(?:env:)?([^{}]+)\}$/i,
  /^\$(?:env)?\(([^()]+)\)$/i,
  /^\$(?:env:)?([a-z_]\w*)$/i,
  /^%([^%]+)%$/,
  /^\[(?:getenv )?([a-z_]\w*)\]$/i,
  /^\{([a-z_]\w*)\}$/i,
  /^<([a-z_]\w*)>$/i,
];

/** The name of the variable that is all of a path's segment; null where it is none. */
export function variableIn(segment: string): string | null {
  if (!/^[$%[{<]/.test(segment)) return null;
  return SPELLINGS.map((spelling) => spelling.exec(segment)?.[1]).find(Boolean) ?? null;
}

/** The same path with each variable written as `${NAME}`, for comparing. */
export function withUniformVariables(path: StoredPath): StoredPath {
  if (!path.segments.some(variableIn)) return path;
  const segments = path.segments.map((segment) => {
    const name = variableIn(segment);
    return name === null ? segment : `\${${name}}`;
  });
  return { ...path, segments };
}
